//! The highlight on the part that a step speaks of.

use gloo_timers::callback::Interval;
use horae_engine::lessons::Part;
use leptos::prelude::*;
use web_sys::{Element, ScrollIntoViewOptions, ScrollLogicalPosition};

use super::Lessons;

const MARK: &str = "data-pointed";
/// Views come late and redraw as they please, so the part is looked for this often, in milliseconds.
const PERIOD: u32 = 120;

fn selector(part: Part) -> Option<&'static str> {
    Some(match part {
        Part::Formula => ".formula",
        Part::Algorithms => ".run-algorithm",
        Part::Verdicts => ".verdicts",
        Part::System => ".panel.system",
        Part::Monitors => ".panel.monitors",
        Part::Ehe => ".ehe",
        Part::Automaton => ".monitor-machine",
        Part::Memory => ".memory",
        Part::Narration => ".narration",
        Part::Timeline => ".panel.timeline",
        Part::Cost => ".panel.metrics",
        Part::Finding => ".panel.finding",
        Part::Structure => ".panel.overview",
        Part::Inspector => ".panel.inspector",
        Part::Network => ".placement-network",
        Part::Links => ".placement-system",
        Part::Assignments => ".placement-answers",
        Part::Race => ".panel.comparison",
        _ => return None,
    })
}

/// The element that is marked, for as long as this lives.
struct Marked(Element);

impl Drop for Marked {
    fn drop(&mut self) {
        self.0.remove_attribute(MARK).ok();
    }
}

/// Keeps `part` marked while the current component lives, and brings it into view once a step.
pub(super) fn follow(lessons: Lessons, part: impl Fn() -> Option<Part> + 'static) {
    let (marked, seen) = (StoredValue::new_local(None::<Marked>), StoredValue::new(false));
    Effect::new(move || {
        lessons.staged.track();
        marked.set_value(None);
        seen.set_value(false);
    });
    let look = move || {
        let selector = part().and_then(selector).filter(|_| !lessons.session.is_preparing.get_untracked());
        let found = selector.and_then(|selector| document().query_selector(&format!("main {selector}")).ok()?);
        if marked.read_value().as_ref().map(|marked| &marked.0) == found.as_ref() {
            return;
        }
        marked.set_value(found.clone().map(Marked));
        let Some(element) = found else { return };
        element.set_attribute(MARK, "").ok();
        if !std::mem::replace(&mut *seen.write_value(), true) {
            reveal(&element);
        }
    };
    StoredValue::new_local(Interval::new(PERIOD, look));
}

/// Scrolls no further than it takes to see `element`.
pub(super) fn reveal(element: &Element) {
    let options = ScrollIntoViewOptions::new();
    options.set_block(ScrollLogicalPosition::Nearest);
    element.scroll_into_view_with_scroll_into_view_options(&options);
}
