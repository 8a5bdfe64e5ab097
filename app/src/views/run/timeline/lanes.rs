//! The trace: a lane for each proposition, a cell for each round. A click flips a cell, and with Shift hides it.

use std::fmt::Write;

use horae_engine::model::{ComponentId, PropositionId, Round};
use leptos::prelude::*;
use web_sys::MouseEvent;

use super::scroller::Scroller;
use crate::session::Session;
use crate::ui::{Name, component_class};
use crate::views::run::what_if::Forks;
use crate::views::run::why::Why;
use crate::widgets::timeline::Axis;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Heading {
    id: PropositionId,
    name: String,
    owner: ComponentId,
    is_read: bool,
}

/// Only those in view get their cells.
#[component]
pub(super) fn Lanes(axis: Memo<Axis>, scroller: Scroller) -> impl IntoView {
    let player = Session::current().player;
    let element = NodeRef::new();
    let in_view = scroller.use_in_view(element);
    let width = Memo::new(move |_| axis.get().width);
    let headings = move || {
        let run = player.run.read();
        let (system, read) = (&run.scenario.system, run.deployment().propositions_read());
        let heading = |id| Heading {
            id,
            name: system.proposition_name(id).to_owned(),
            owner: system.owner(id),
            is_read: read.contains(id),
        };
        let mut headings: Vec<_> = system.propositions().map(heading).collect();
        headings.sort_by_key(|heading| !heading.is_read);
        headings.into_iter().enumerate()
    };
    view! {
        <div class="lanes" node_ref=element>
            <For each=headings key=Clone::clone let((place, heading))>
                <Lane heading axis width in_view=Memo::new(move |_| in_view.read().contains(&place)) />
            </For>
        </div>
    }
}

/// Scrolls the timeline, and not the page, just far enough to show the first lane that has a lit cell.
pub(super) fn reveal_lit() -> Option<()> {
    let lit = document().query_selector(".lane-lit[d^=M]").ok()??;
    let scroller = lit.closest(".timeline-scroller").ok()??;
    let below = lit.get_bounding_client_rect().bottom() - scroller.get_bounding_client_rect().bottom();
    scroller.set_scroll_top(scroller.scroll_top() + below.max(0.0).ceil() as i32);
    Some(())
}

/// In whole numbers, which are much quicker to write: a step that turns the page writes hundreds of cells.
fn path(axis: Axis, includes: impl Fn(Round) -> bool) -> String {
    let width = (axis.cell() - 2.0).round() as i32;
    axis.rounds().filter(|&round| includes(round)).fold(String::new(), |mut path, round| {
        write!(path, "M{} 0h{width}v1h{}z", axis.left(round).round() as i32 + 1, -width).ok();
        path
    })
}

#[component]
fn Lane(heading: Heading, axis: Memo<Axis>, width: Memo<f64>, in_view: Memo<bool>) -> impl IntoView {
    let session = Session::current();
    let Heading { id, name, owner, is_read } = heading;
    let value = move |round| session.player.run.read().trace.event(round).map(|event| event.get(id));
    // All the cells of one value are one path.
    let cells = move |wanted: Option<bool>| {
        let run = in_view.get().then(|| session.player.run.get())?;
        Some(path(axis.get(), |round| run.trace.event(round).is_some_and(|event| event.get(id) == wanted)))
    };
    let (lights, forks) = (Why::current().lights, Forks::current());
    let lit = move || {
        let lit = &lights.read().cells;
        (!lit.is_empty()).then(|| path(axis.get(), |round| lit.contains(&(round, id))))
    };
    let pointed = RwSignal::new(None);
    let cell_at = move |event| axis.get().round_at(&event).filter(|&round| value(round).is_some());
    let press = move |event: MouseEvent| {
        let hides = event.shift_key();
        match cell_at(event) {
            Some(round) if hides => forks.hide(round, id),
            Some(round) => session.flip(round, id),
            None => {}
        }
    };
    let outline = move || {
        let (round, axis) = (pointed.get()?, axis.get());
        let word = value(round)?.map_or_else(|| "not observed".to_owned(), |value| value.to_string());
        let place = format!("left: {:.3}%; width: {:.3}%", axis.percent(round), axis.cell_percent());
        Some(
            view! { <i class="lane-pointed" style=place title=format!("Round {round}: {word}. Click to flip it, Shift-click to hide it.") /> },
        )
    };
    let (key, title) = (name.clone(), name.clone());
    view! {
        <div class=format!("timeline-row lane {}", component_class(owner)) class:lane-unread=!is_read>
            <span title=title><Name name /></span>
            <div
                class="lane-cells"
                data-lane=key
                on:mousemove=move |event| pointed.set(cell_at(event))
                on:mouseleave=move |_| pointed.set(None)
                on:click=press
            >
                <svg viewBox=move || format!("0 0 {} 1", width.get()) preserveAspectRatio="none" aria-hidden="true">
                    <path class="lane-false" d=move || cells(Some(false)) />
                    <path class="lane-true" d=move || cells(Some(true)) />
                    <path class="lane-unobserved" d=move || cells(None) />
                    <path class="lane-lit" d=lit />
                </svg>
                {outline}
            </div>
        </div>
    }
}
