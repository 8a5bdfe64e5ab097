//! The explorer within another page, which `?embed` in its address asks for.

use leptos::prelude::*;
use web_sys::{Element, Event};

use crate::documents::fragment_of;
use crate::platform::address::home;
use crate::session::Session;

/// Stands in for the top bar: what is shown, and a link to it in the full explorer.
pub fn footer(session: Session) -> AnyView {
    // Packing a scenario is too slow for every step, so the link is brought up to date on its way to being used.
    let refresh = move |event: &Event| {
        if let Ok(fragment) = fragment_of(&session.state()) {
            event_target::<Element>(event).set_attribute("href", &format!("{}#{fragment}", home())).ok();
        }
    };
    view! {
        <footer class="embed-footer">
            <h1>{move || session.shown_scenario().name.clone()}</h1>
            <a href=home() target="_blank" on:pointerdown=move |event| refresh(&event) on:click=move |event| refresh(&event)>
                "Open in Horae"
            </a>
        </footer>
    }
    .into_any()
}
