//! What a monitor remembers, a group of values for each round, the newest first.

use horae_engine::model::MonitorId;
use horae_engine::simulation::Remembered;
use leptos::prelude::*;

use super::subject::{ShownMonitors, Subject};
use crate::ui::glossary::terms;
use crate::ui::{Markup, Notation, Typesetting, classes, use_element_size};

// In sixteenths of a rem, as `card.css` sets them, rounded so as to draw too much rather than too little.
const LINE_HEIGHT: f64 = 22.0;
const EM: f64 = 13.0;
const STAMP_WIDTH: f64 = 55.0;

/// The groups that fill lines of `length` in all.
fn items(it: Subject<'_>, notation: Notation, mut length: f64) -> Vec<Markup> {
    let group = |values: &[Remembered]| {
        let (round, is_in_view) = (values[0].atom.round, length > 0.0);
        length -= STAMP_WIDTH;
        let add = |group: Markup, remembered: &Remembered| {
            let math = it.source(remembered.atom.source, notation).valued(remembered.value);
            length -= math.width() * EM;
            group
                .text(" ")
                .child(math.markup_as("span", &classes("memory-value", &[("memory-fresh", remembered.fresh)])))
        };
        is_in_view.then(|| values.iter().fold(Markup::new("li", "memory-round").text(format!("round {round}")), add))
    };
    let note = match it.state.memory_elided_through {
        Some(round) => Some(format!("and more, up to round {round}")),
        None => it.state.memory.is_empty().then(|| "empty".to_owned()),
    };
    let rounds = it.state.memory.chunk_by(|a, b| a.atom.round == b.atom.round).rev();
    rounds.map_while(group).chain(note.map(|note| Markup::new("li", "memory-round").text(note))).collect()
}

#[component]
pub(super) fn MemoryView(monitors: ShownMonitors, id: Signal<MonitorId>) -> impl IntoView {
    let notation = Notation::current();
    let element = NodeRef::new();
    let room = use_element_size(element);
    // The rest can only be reached by scrolling, which starts with the pointer or the focus.
    let visited = RwSignal::new(false);
    let list = move || {
        let room = room.get().filter(|_| !visited.get());
        let length = room.map_or(f64::INFINITY, |room| room.width * (room.height / LINE_HEIGHT).round());
        Markup::new("ul", "memory-rounds")
            .attribute("aria-label", "Memory")
            .attribute("tabindex", "0")
            .attribute("data-testid", "memory")
            .children(monitors.about(id.get(), |it| items(it, notation, length)).unwrap_or_default())
    };
    view! {
        <div
            class="memory"
            node_ref=element
            on:pointerenter=move |_| visited.set(true)
            on:focusin=move |_| visited.set(true)
        >
            <span class="eyebrow">{terms::MEMORY.view()}</span>
            {list}
        </div>
    }
}
