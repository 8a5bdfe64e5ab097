//! The address bar, and the current entry of the browser's history.

use leptos::prelude::window;

/// The option of the address that asks for the explorer within another page.
pub const EMBED: &str = "embed";

fn up_to(ends: &[char]) -> String {
    window().location().href().unwrap_or_default().split(ends).next().unwrap_or_default().to_owned()
}

/// The page's URL, without a fragment.
pub fn page() -> String {
    up_to(&['#'])
}

/// The page's URL, with neither options nor a fragment.
pub fn home() -> String {
    up_to(&['?', '#'])
}

/// What follows the `#`.
pub fn fragment() -> String {
    window().location().hash().unwrap_or_default().trim_start_matches('#').to_owned()
}

pub fn drop_fragment() {
    window().history().and_then(|it| it.replace_state_with_url(&it.state()?, "", Some(&page()))).ok();
}

pub fn is_embedded() -> bool {
    let query = window().location().search().unwrap_or_default();
    query.split(['?', '&']).any(|option| option.split('=').next() == Some(EMBED))
}

pub fn entry() -> Option<String> {
    window().history().ok()?.state().ok()?.as_string()
}

pub fn replace_entry(entry: &str) {
    window().history().and_then(|it| it.replace_state(&entry.into(), "")).ok();
}

/// The new entry has no fragment.
pub fn push_entry(entry: &str) {
    window().history().and_then(|it| it.push_state_with_url(&entry.into(), "", Some(&page()))).ok();
}
