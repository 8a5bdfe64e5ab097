//! The explorer within another page, which `?embed` in its address asks for.

use leptos::prelude::*;
use web_sys::{Element, Event};

use crate::session::Session;
use crate::share;

const OPTION: &str = "embed";

pub fn is_embedded() -> bool {
    let query = window().location().search().unwrap_or_default();
    query.split(['?', '&']).any(|option| option.split('=').next() == Some(OPTION))
}

/// The page's URL, with neither options nor a fragment.
fn home() -> String {
    let url = window().location().href().unwrap_or_default();
    url.split(['?', '#']).next().unwrap_or_default().to_owned()
}

/// The HTML that embeds what a link's `fragment` holds.
pub fn snippet(fragment: &str) -> String {
    let source = format!("{}?{OPTION}#{fragment}", home()).replace('&', "&amp;");
    format!(r#"<iframe src="{source}" title="Horae" width="100%" height="720" style="border: 0"></iframe>"#)
}

/// Stands in for the top bar: what is shown, and a link to it in the full explorer.
pub fn footer(session: Session) -> AnyView {
    // Packing a scenario is too slow for every step, so the link is brought up to date on its way to being used.
    let refresh = move |event: &Event| {
        if let Ok(fragment) = share::fragment(session) {
            event_target::<Element>(event).set_attribute("href", &format!("{}#{fragment}", home())).ok();
        }
    };
    view! {
        <footer class="embed-footer">
            <h1>{move || session.scenario().name.clone()}</h1>
            <a href=home() target="_blank" on:pointerdown=move |event| refresh(&event) on:click=move |event| refresh(&event)>
                "Open in Horae"
            </a>
        </footer>
    }
    .into_any()
}
