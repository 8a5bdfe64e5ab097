//! The field's words, each explained on hover or focus.
//!
//! An element names its term in `data-term`, and one tooltip serves them all. So a term costs a
//! view no listener and no signal.

pub mod terms;

use horae_engine::algorithms::ALGORITHMS;
use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event};

const TOOLTIP: &str = "term-meaning";

#[derive(Clone, Copy, PartialEq)]
pub struct Term {
    /// What `data-term` holds.
    pub name: &'static str,
    pub meaning: &'static str,
}

impl Term {
    /// `words`, marked as this term and within the keyboard's reach.
    pub fn on(self, words: impl Into<String>) -> AnyView {
        view! { <span class="term" tabindex="0" data-term=self.name>{words.into()}</span> }.into_any()
    }

    /// Its own name, marked likewise.
    pub fn view(self) -> AnyView {
        self.on(self.name)
    }
}

/// Every term. An algorithm is one, under its title.
pub fn all() -> impl Iterator<Item = Term> {
    let algorithms = ALGORITHMS.iter().map(|it| Term { name: it.title(), meaning: it.summary() });
    terms::NOTIONS.iter().copied().chain(algorithms).chain(terms::METRICS.iter().copied())
}

fn bearer(event: &Event) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest("[data-term]").ok()?
}

/// Beside `bearer`, on the side that has more room.
fn placement(bearer: &Element) -> String {
    let rect = bearer.get_bounding_client_rect();
    let height = window().inner_height().ok().and_then(|height| height.as_f64()).unwrap_or(0.0);
    let side = match rect.top() > height / 2.0 {
        true => format!("bottom: {}px", height - rect.top()),
        false => format!("top: {}px", rect.bottom()),
    };
    format!("--left: {}px; {side}", rect.left())
}

/// The page's one tooltip. An element may add to its term's meaning in `data-remark`.
pub fn tooltip() -> AnyView {
    let shown = RwSignal::new_local(None::<Element>);
    let show = move |next: Option<Element>| {
        if shown.with_untracked(|shown| *shown != next) {
            shown.get_untracked().and_then(|last| last.remove_attribute("aria-describedby").ok());
            next.as_ref().and_then(|next| next.set_attribute("aria-describedby", TOOLTIP).ok());
            shown.set(next);
        }
    };
    // A button that was clicked has the focus too, but is being used, not asked about.
    let is_asked = |it: &Element| it.matches(".term, :focus-visible, :has(:focus-visible)").unwrap_or(false);
    window_event_listener_untyped("mouseover", move |event| show(bearer(&event)));
    window_event_listener_untyped("focusin", move |event| show(bearer(&event).filter(is_asked)));
    window_event_listener_untyped("click", move |event| show(bearer(&event).filter(is_asked)));
    for dismissal in ["focusout", "wheel", "touchmove"] {
        window_event_listener_untyped(dismissal, move |_| show(None));
    }
    window_event_listener(ev::keydown, move |_| show(None));
    let content = move || {
        let bearer = shown.get()?;
        let name = bearer.get_attribute("data-term")?;
        let term = all().find(|term| term.name == name)?;
        Some(view! {
            <div class="popover term-meaning" id=TOOLTIP role="tooltip" style=placement(&bearer)>
                <b>{term.name} ". "</b> {term.meaning} " " {bearer.get_attribute("data-remark")}
            </div>
        })
    };
    content.into_any()
}
