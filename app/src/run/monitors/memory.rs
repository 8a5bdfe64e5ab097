//! What a monitor remembers, a group of values for each round, the newest first.

use horae_engine::model::MonitorId;
use horae_engine::simulation::Remembered;
use leptos::prelude::*;

use super::subject::{Run, Subject};
use crate::draw::{Math, MathView, Notation};

#[component]
pub(super) fn MemoryView(run: Run, id: Signal<MonitorId>) -> impl IntoView {
    let notation = Notation::current();
    let rounds = move |it: Subject<'_>| {
        let rounds = it.state.memory.chunk_by(|a, b| a.atom.round == b.atom.round).rev().map(|values| {
            let round = values[0].atom.round;
            view! {
                <li class="memory-round">
                    <span class="memory-stamp">{format!("round {round}")}</span>
                    {values.iter().map(|remembered| value(it, remembered, notation)).collect_view()}
                </li>
            }
        });
        let note = match it.state.memory_elided_through {
            Some(round) => Some(format!("and more, up to round {round}")),
            None => it.state.memory.is_empty().then(|| "empty".to_owned()),
        };
        view! { {rounds.collect_view()} {note.map(|note| view! { <li class="memory-stamp">{note}</li> })} }
    };
    view! {
        <div class="memory">
            <span class="eyebrow" aria-hidden="true">"Memory"</span>
            <ul class="memory-rounds" aria-label="Memory" tabindex="0" data-testid="memory">
                {move || run.about(id.get(), rounds)}
            </ul>
        </div>
    }
}

fn value(it: Subject<'_>, remembered: &Remembered, notation: Notation) -> impl IntoView + use<> {
    let value = remembered.value.map_or_else(|| Math::plain("?"), Math::constant);
    let math = it.source(remembered.atom.source, notation).then(Math::plain("\u{a0}")).then(value);
    view! {
        " "
        <span class="memory-value" class:memory-fresh=remembered.fresh>
            <MathView math />
        </span>
    }
}
