//! Presenter mode, and the keys that work in every view.

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent};

use super::help;
use crate::ui::{Icon, IconView};

/// Where a letter is text, or picks an option.
const KEEPS_KEYS: &str = "input:not([type=range], [type=checkbox]), textarea, select";
/// While one of these is open, the keys are its own.
const OVERLAYS: &str = "dialog[open], :popover-open";
/// What Escape closes before it ends a presentation.
const OPENED_DETAIL: &str = ".letters, .why";

#[derive(Clone, Copy)]
pub struct Presentation {
    presenting: RwSignal<bool>,
    helping: RwSignal<bool>,
}

impl Presentation {
    /// Listens for its keys, for as long as the page lives.
    pub fn start() -> Self {
        let presentation = Self { presenting: RwSignal::new(false), helping: RwSignal::new(false) };
        Effect::new(move || {
            let presenting = presentation.presenting.get();
            document()
                .document_element()
                .and_then(|root| root.toggle_attribute_with_force("data-presenting", presenting).ok());
        });
        window_event_listener(ev::keydown, move |event| {
            // The key comes first, as looking for an overlay is too slow to do at every step.
            if let Some(action) = presentation.action(&event.key()).filter(|_| is_free(&event)) {
                event.prevent_default();
                action(presentation);
            }
        });
        presentation
    }

    fn action(self, key: &str) -> Option<fn(Self)> {
        Some(match key {
            "p" | "P" => Self::switch_presenting,
            "Escape" if self.presenting.get_untracked() && !is_shown(OPENED_DETAIL) => Self::switch_presenting,
            "?" => |presentation| presentation.helping.set(true),
            _ => return None,
        })
    }

    fn switch_presenting(self) {
        self.presenting.update(|presenting| *presenting = !*presenting);
    }

    pub fn buttons(self) -> impl IntoView {
        view! {
            <button
                class="button quiet icon-only present-button"
                aria-label="Presenter mode"
                title="Presenter mode (P)"
                aria-pressed=move || self.presenting.get().to_string()
                on:click=move |_| self.switch_presenting()
            >
                <IconView icon=Icon::Screen />
            </button>
            <button class="button quiet icon-only" aria-label="Keys and terms" title="Keys and terms (?)" on:click=move |_| self.helping.set(true)>
                <IconView icon=Icon::Question />
            </button>
        }
    }

    /// What lies over the page: the sheet of keys and terms, and the way out of presenter mode.
    pub fn overlays(self) -> impl IntoView {
        let reminder = || view! { <p class="popover present-reminder">"Presenter mode. "<kbd>"Esc"</kbd>" leaves; the menus are at the top edge."</p> };
        view! { {help::sheet(self.helping)} <div aria-live="polite">{move || self.presenting.get().then(reminder)}</div> }
    }
}

/// Whether nothing nearer to the user has a use for the key.
fn is_free(event: &KeyboardEvent) -> bool {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    let is_typed = target.is_some_and(|target| target.matches(KEEPS_KEYS).unwrap_or(false));
    let is_chord = event.ctrl_key() || event.meta_key() || event.alt_key();
    !(event.default_prevented() || event.repeat() || is_chord || is_typed || is_shown(OVERLAYS))
}

fn is_shown(selector: &str) -> bool {
    matches!(document().query_selector(selector), Ok(Some(_)))
}
