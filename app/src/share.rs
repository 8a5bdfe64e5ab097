//! Links to what the page shows.

mod history;

use std::rc::Rc;

use horae_engine::formats::Permalink;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen_futures::JsFuture;

use crate::controls::{Menu, MenuButton};
use crate::draw::Icon;
use crate::files::download_scenario;
use crate::room::embed;
use crate::session::Session;
pub use history::{follow_history, leads_somewhere};

const MENU: &str = "share";
/// Mail and chat programs may cut a link with more characters.
const LONG: usize = 8000;

/// The page's URL, without a fragment.
pub fn address() -> String {
    let url = window().location().href().unwrap_or_default();
    url.split('#').next().unwrap_or_default().to_owned()
}

/// What follows the `#` in a link to what the page shows, or why there is no such link.
pub fn fragment(session: Session) -> Result<String, String> {
    let round = session.player.round.get_untracked();
    let scenario = Rc::unwrap_or_clone(session.latest_scenario());
    Permalink::new(scenario, &session.page.get_untracked().name(), round)
        .to_fragment()
        .map_err(|error| error.to_string())
}

pub async fn copy(text: &str) -> bool {
    // A page that is not served securely has no clipboard.
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

#[component]
pub fn ShareMenu() -> impl IntoView {
    let session = Session::current();
    let (link, outcome) = (RwSignal::new(String::new()), RwSignal::new(String::new()));
    let snippet = RwSignal::new(String::new());
    let share = move || {
        let fragment = fragment(session);
        snippet.set(fragment.as_deref().map(embed::snippet).unwrap_or_default());
        link.set(fragment.as_ref().map(|fragment| format!("{}#{fragment}", address())).unwrap_or_default());
        outcome.set(fragment.err().map(|error| format!("No link: {error}.")).unwrap_or_default());
        let url = link.get_untracked();
        if !url.is_empty() {
            spawn_local(async move {
                outcome.set(if copy(&url).await { "Link copied." } else { "Copy this link." }.to_owned());
            });
        }
    };
    let select = |event: web_sys::FocusEvent| event_target::<web_sys::HtmlInputElement>(&event).select();
    let hint = move || match link.read().len() {
        0 => "Send the scenario as a file instead.",
        1..LONG => "It holds the whole scenario, the algorithm, this view and this round. Nothing is sent to a server.",
        _ => "This link is long, and a mail or chat program may cut it. A file is safer.",
    };
    view! {
        <MenuButton menu=MENU label="Share" icon=Icon::Share on:click=move |_| share() />
        <Menu id=MENU label="Share">
            <p class="field-label" aria-live="polite">{outcome}</p>
            <input class="input" readonly aria-label="Link" hidden=move || link.read().is_empty() prop:value=link on:focus=select />
            <p class="field-hint">{hint}</p>
            <button class="button small" on:click=move |_| download_scenario(&session.latest_scenario())>"Download as a file"</button>
            <label class="share-embed" hidden=move || snippet.read().is_empty()>
                <span class="field-label">"Embed in a course page"</span>
                <input class="input" readonly prop:value=snippet on:focus=select />
            </label>
        </Menu>
    }
}
