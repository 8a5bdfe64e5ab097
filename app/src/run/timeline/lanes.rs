//! The trace: a lane for each proposition, a cell for each round. A click flips a cell.

use std::fmt::Write;

use horae_engine::model::{ComponentId, PropositionId, Round};
use leptos::prelude::*;

use super::axis::Axis;
use crate::draw::{Name, component_class};
use crate::session::Session;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Heading {
    id: PropositionId,
    name: String,
    owner: ComponentId,
    is_read: bool,
}

#[component]
pub(super) fn Lanes(axis: Memo<Axis>) -> impl IntoView {
    let player = Session::current().player;
    let headings = move || {
        let run = player.run.read();
        let (system, read) = (&run.scenario.system, run.propositions_read());
        let heading = |id| Heading {
            id,
            name: system.proposition_name(id).to_owned(),
            owner: system.owner(id),
            is_read: read.contains(id),
        };
        let mut headings: Vec<_> = system.propositions().map(heading).collect();
        headings.sort_by_key(|heading| !heading.is_read);
        headings
    };
    view! {
        <div class="lanes">
            <For each=headings key=Clone::clone let:heading><Lane heading axis /></For>
        </div>
    }
}

#[component]
fn Lane(heading: Heading, axis: Memo<Axis>) -> impl IntoView {
    let session = Session::current();
    let Heading { id, name, owner, is_read } = heading;
    let value = move |round| session.player.run.read().trace.event(round).map(|event| event.get(id));
    // All the cells of one value are one path.
    let cells = move |wanted: Option<bool>| {
        let (axis, run) = (axis.get(), session.player.run.get());
        let holds = |&round: &Round| run.trace.event(round).is_some_and(|event| event.get(id) == wanted);
        let width = axis.cell() - 2.0;
        axis.rounds().filter(holds).fold(String::new(), |mut path, round| {
            write!(path, "M{:.0} 0h{width:.0}v1h{:.0}z", axis.left(round) + 1.0, -width).ok();
            path
        })
    };
    let pointed = RwSignal::new(None);
    let cell_at = move |event| axis.get().round_at(&event).filter(|&round| value(round).is_some());
    let outline = move || {
        let (round, axis) = (pointed.get()?, axis.get());
        let word = value(round)?.map_or_else(|| "not observed".to_owned(), |value| value.to_string());
        let place = format!("left: {:.3}%; width: {:.3}%", axis.percent(round), axis.cell_percent());
        Some(view! { <i class="lane-pointed" style=place title=format!("Round {round}: {word}. Click to flip it.") /> })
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
                on:click=move |event| cell_at(event).into_iter().for_each(|round| session.flip(round, id))
            >
                <svg viewBox=move || format!("0 0 {} 1", axis.get().width) preserveAspectRatio="none" aria-hidden="true">
                    <path class="lane-false" d=move || cells(Some(false)) />
                    <path class="lane-true" d=move || cells(Some(true)) />
                    <path class="lane-unobserved" d=move || cells(None) />
                </svg>
                {outline}
            </div>
        </div>
    }
}
