//! The explorer within another page, which `?embed` in its address asks for.

use leptos::prelude::*;
use web_sys::{Element, Event};

use crate::documents::fragment_of;
use crate::platform::address::home;
use crate::session::{Session, View};
use crate::ui::controls::pressable;

/// Stands in for the top bar: what is shown, the way back to the views visited, and a link to the full explorer.
pub fn footer(session: Session) -> AnyView {
    // Packing a scenario is too slow for every step, so the link is brought up to date on its way to being used.
    let refresh = move |event: &Event| {
        if let Ok(fragment) = fragment_of(&session.state()) {
            event_target::<Element>(event).set_attribute("href", &format!("{}#{fragment}", home())).ok();
        }
    };
    let shown = Memo::new(move |_| session.section.get().view());
    let visited = Memo::new(move |before: Option<&Vec<View>>| {
        let (shown, before) = (shown.get(), before.cloned().unwrap_or(vec![View::Run]));
        View::ALL.into_iter().filter(|view| *view == shown || before.contains(view)).collect::<Vec<_>>()
    });
    let tab = move |view: View| pressable(view.title(), move || shown.get() == view, move || session.show_view(view));
    view! {
        <footer class="embed-footer">
            <h1>{move || session.shown_scenario().name.clone()}</h1>
            <nav class="segmented small" aria-label="Views" hidden={move || visited.read().len() == 1}>
                {move || visited.get().into_iter().map(tab).collect_view()}
            </nav>
            <a href=home() target="_blank" on:pointerdown=move |event| refresh(&event) on:click=move |event| refresh(&event)>
                "Open in Horae"
            </a>
        </footer>
    }
    .into_any()
}
