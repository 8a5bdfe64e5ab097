//! The Share menu: a link to what the page shows, and the HTML that embeds it.

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::export::download_scenario;
use super::link::fragment_of;
use crate::platform::address::{self, EMBED};
use crate::platform::clipboard::copy;
use crate::session::Session;
use crate::ui::Icon;
use crate::ui::controls::{Menu, MenuButton};

const MENU: &str = "share";
/// Mail and chat programs may cut a link with more characters.
const LONG: usize = 8000;

/// The HTML that embeds what a link's `fragment` holds.
fn embedding(fragment: &str) -> String {
    let source = format!("{}?{EMBED}#{fragment}", address::home()).replace('&', "&amp;");
    format!(r#"<iframe src="{source}" title="Horae" width="100%" height="720" style="border: 0"></iframe>"#)
}

#[component]
pub fn ShareMenu() -> impl IntoView {
    let session = Session::current();
    let (link, outcome) = (RwSignal::new(String::new()), RwSignal::new(String::new()));
    let snippet = RwSignal::new(String::new());
    let share = move || {
        let fragment = fragment_of(&session.state());
        snippet.set(fragment.as_deref().map(embedding).unwrap_or_default());
        link.set(fragment.as_ref().map(|fragment| format!("{}#{fragment}", address::page())).unwrap_or_default());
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
        1..LONG => "It holds the whole scenario, the algorithm, the forks and this place. Nothing is sent to a server.",
        _ => "This link is long, and a mail or chat program may cut it. A file is safer.",
    };
    view! {
        <MenuButton menu=MENU label="Share" icon=Icon::Share on:click=move |_| share() />
        <Menu id=MENU label="Share">
            <p class="field-label" aria-live="polite">{outcome}</p>
            <input class="input" readonly aria-label="Link" hidden=move || link.read().is_empty() prop:value=link on:focus=select />
            <p class="field-hint">{hint}</p>
            <button class="button small" on:click=move |_| download_scenario(&session.scenario())>"Download as a file"</button>
            <label class="share-embed" hidden=move || snippet.read().is_empty()>
                <span class="field-label">"Embed in a course page"</span>
                <input class="input" readonly prop:value=snippet on:focus=select />
            </label>
        </Menu>
    }
}
