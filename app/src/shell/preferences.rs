//! How the user likes to see things. The browser keeps it, where it may.

use horae_engine::model::System;
use horae_engine::workloads::chiron::short_name;
use leptos::prelude::*;

use crate::platform::storage::local_storage;
use crate::session::{Section, Session};
use crate::ui::{Icon, IconView, Notation, Vocabulary};

const THEME_KEY: &str = "horae.theme";
const NAMES_KEY: &str = "horae.names";

#[derive(Clone, Copy)]
pub(super) struct Preferences {
    /// `None` follows the system.
    dark: RwSignal<Option<bool>>,
    short_names: RwSignal<bool>,
}

impl Preferences {
    /// Applies the theme, and puts the notation of the session's run in context.
    pub fn provide(session: Session) -> Self {
        let dark = RwSignal::new(recall(THEME_KEY).map(|theme| theme == "dark"));
        let short_names = RwSignal::new(recall(NAMES_KEY).is_some_and(|names| names == "short"));
        Effect::new(move || {
            if let (Some(dark), Some(root)) = (dark.get(), document().document_element()) {
                let theme = if dark { "dark" } else { "light" };
                keep(THEME_KEY, theme);
                root.set_attribute("data-theme", theme).ok();
            }
        });
        Effect::new(move || keep(NAMES_KEY, if short_names.get() { "short" } else { "long" }));
        Notation::provide(Memo::new(move |_| vocabulary(session)), short_names);
        Self { dark, short_names }
    }
}

fn recall(key: &str) -> Option<String> {
    local_storage()?.get_item(key).ok()?
}

fn keep(key: &str, value: &str) {
    local_storage().and_then(|storage| storage.set_item(key, value).ok());
}

/// A short name that is another proposition's own is not used.
fn short_names(system: &System) -> impl Iterator<Item = (&str, &'static str)> {
    let names = system.propositions().map(|id| system.proposition_name(id));
    names.filter_map(|long| Some((long, short_name(long).filter(|short| system.find_proposition(short).is_none())?)))
}

fn vocabulary(session: Session) -> Vocabulary {
    let (run, runs) = (session.player.run.get(), session.obstacle().is_none());
    let scenario = if session.section.get() == Section::Run { session.shown_scenario() } else { session.scenario() };
    let system = &scenario.system;
    let monitors = run.deployment().placements().map(|(_, placement)| (&placement.name, placement.component));
    let monitors = monitors.filter(|(name, _)| runs && system.find_proposition(name).is_none());
    Vocabulary::of(system).with_owners(monitors).with_short_names(short_names(system))
}

/// Shown only where some name has a short form.
#[component]
pub(super) fn NamesSwitch(preferences: Preferences) -> impl IntoView {
    let (session, short) = (Session::current(), preferences.short_names);
    view! {
        <Show when=move || short_names(&session.scenario().system).next().is_some()>
            <button
                class="button quiet names-switch"
                title="Write propositions as the paper abbreviates them"
                aria-pressed=move || short.get().to_string()
                on:click=move |_| short.update(|short| *short = !*short)
            >
                "Short names"
            </button>
        </Show>
    }
}

#[component]
pub(super) fn ThemeButton(preferences: Preferences) -> impl IntoView {
    let system_is_dark =
        || matches!(window().match_media("(prefers-color-scheme: dark)"), Ok(Some(it)) if it.matches());
    let switch = move |_| preferences.dark.update(|dark| *dark = Some(!dark.unwrap_or_else(system_is_dark)));
    let label = "Switch between light and dark";
    view! {
        <button class="button quiet icon-only" aria-label=label title=label on:click=switch>
            <IconView icon=Icon::Theme />
        </button>
    }
}
