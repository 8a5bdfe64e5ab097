//! What a monitor remembers, a group of values for each round, the newest first.

use horae_engine::model::{MonitorId, Round};
use horae_engine::simulation::Remembered;
use leptos::prelude::*;

use super::subject::{Run, Subject};
use crate::draw::{Math, MathView, Notation};
use crate::glossary::terms;

/// The values of one round, each with whether it is fresh.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Group {
    round: Round,
    values: Vec<(Math, bool)>,
}

fn groups(it: Subject<'_>, notation: Notation) -> Vec<Group> {
    let value = |remembered: &Remembered| {
        let value = remembered.value.map_or_else(|| Math::plain("?"), Math::constant);
        (it.source(remembered.atom.source, notation).then(Math::plain("\u{a0}")).then(value), remembered.fresh)
    };
    let rounds = it.state.memory.chunk_by(|a, b| a.atom.round == b.atom.round).rev();
    rounds.map(|values| Group { round: values[0].atom.round, values: values.iter().map(value).collect() }).collect()
}

fn note(it: Subject<'_>) -> Option<String> {
    match it.state.memory_elided_through {
        Some(round) => Some(format!("and more, up to round {round}")),
        None => it.state.memory.is_empty().then(|| "empty".to_owned()),
    }
}

#[component]
pub(super) fn MemoryView(run: Run, id: Signal<MonitorId>) -> impl IntoView {
    let notation = Notation::current();
    let groups = move || run.about(id.get(), |it| groups(it, notation)).unwrap_or_default();
    let group = |Group { round, values }| {
        let value =
            |(math, fresh)| view! { " " <span class="memory-value" class:memory-fresh=fresh><MathView math /></span> };
        view! {
            <li class="memory-round">
                <span class="memory-stamp">{format!("round {round}")}</span>
                {values.into_iter().map(value).collect_view()}
            </li>
        }
    };
    let note = Memo::new(move |_| run.about(id.get(), note).flatten());
    view! {
        <div class="memory">
            <span class="eyebrow">{terms::MEMORY.view()}</span>
            <ul class="memory-rounds" aria-label="Memory" tabindex="0" data-testid="memory">
                <For each=groups key=Clone::clone children=group />
                {move || note.get().map(|note| view! { <li class="memory-stamp">{note}</li> })}
            </ul>
        </div>
    }
}
