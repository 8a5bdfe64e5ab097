//! The keyboard: arrows and a clicker's keys step, space plays, Home and End jump.

use horae_engine::model::Round;
use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, KeyboardEvent, MouseEvent};

use crate::session::{Clock, Direction};

/// Where every key has a meaning of its own. The menu of speeds has enough with the up and down arrows.
const KEEPS_KEYS: &str = "input:not([type=range]), textarea, select:not(.transport-speed), dialog, [popover]";
/// Where Ctrl+Z undoes typing.
const TEXT_FIELDS: &str = "input:not([type=checkbox], [type=radio]), textarea";
/// What the space bar presses.
const KEEPS_SPACE: &str = "button, summary";

/// Listens for as long as the current component lives.
pub fn listen(clock: Clock) {
    let keys = window_event_listener(ev::keydown, move |event| {
        if obey(clock, &event) {
            event.prevent_default();
        }
    });
    let clicks = window_event_listener(ev::click, release_focus);
    on_cleanup(move || {
        keys.remove();
        clicks.remove();
    });
}

/// A button that kept the focus after a click would take the space bar, which should play.
pub fn release_focus(click: MouseEvent) {
    let focused = document().active_element().filter(|element| element.tag_name() == "BUTTON");
    if let Some(button) = focused.filter(|_| click.detail() > 0) {
        button.unchecked_into::<HtmlElement>().blur().ok();
    }
}

fn is_within(event: &KeyboardEvent, selector: &str) -> bool {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    target.is_some_and(|target| matches!(target.closest(selector), Ok(Some(_))))
}

/// Whether a key press is for the page as a whole: not typed in a field, and not handled yet.
pub fn is_free(event: &KeyboardEvent) -> bool {
    let modified = event.ctrl_key() || event.meta_key() || event.alt_key();
    !modified && !event.default_prevented() && !is_within(event, KEEPS_KEYS)
}

/// Whether the key was one of the clock's.
fn obey(clock: Clock, event: &KeyboardEvent) -> bool {
    if !is_free(event) {
        return false;
    }
    match event.key().as_str() {
        "ArrowRight" | "PageDown" => clock.step_forward(),
        "ArrowLeft" | "PageUp" => clock.step_back(),
        "Home" => clock.go_to(Round::START),
        "End" => clock.go_to_end(),
        " " if !is_within(event, KEEPS_SPACE) => clock.toggle(),
        _ => return false,
    }
    true
}

/// Where Ctrl+Z, Ctrl+Shift+Z or Ctrl+Y leads, unless it is pressed in a field that has an undo of its own.
pub fn undo_direction(event: &KeyboardEvent) -> Option<Direction> {
    match event.key().to_lowercase().as_str() {
        _ if is_within(event, TEXT_FIELDS) || event.alt_key() || !(event.ctrl_key() || event.meta_key()) => None,
        "z" if !event.shift_key() => Some(Direction::Back),
        "z" | "y" => Some(Direction::Forward),
        _ => None,
    }
}
