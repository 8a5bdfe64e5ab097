//! The rewriting of a table, played out over the moment after an unhurried step.

use gloo_timers::callback::Timeout;
use horae_engine::algorithms::Phase;
use horae_engine::model::Round;
use leptos::prelude::*;

/// Rounds that follow each other faster than this, in milliseconds, are shown without animation.
const HURRIED: f64 = 650.0;
/// The milliseconds after a step at which each later stage begins.
const LATER: [(u32, Stage); 2] = [(240, Stage::Valued), (600, Stage::Simplified)];

/// What a rewritten entry shows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    /// The condition as it was.
    Before,
    /// The same, with values in place of the atoms that have one.
    Valued,
    /// The result, which fades in.
    Simplified,
    /// The result, as nothing is played.
    Still,
}

impl Stage {
    /// Whether the result is yet to come.
    pub fn is_early(self) -> bool {
        matches!(self, Self::Before | Self::Valued)
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Arrival {
    moment: (Round, Option<Phase>),
    time: f64,
    is_played: bool,
}

/// The stage of the round that is shown. `moment` is that round, and in slow motion how far it has gone.
pub(super) fn use_stage(moment: Memo<(Round, Option<Phase>)>) -> Memo<Stage> {
    let arrival = Memo::new(move |last: Option<&Arrival>| {
        let (moment, time) = (moment.get(), js_sys::Date::now());
        let is_played = last.is_some_and(|last| match moment {
            (round, None) => last.moment.0.next() == round && time - last.time > HURRIED,
            (round, phase) => phase == Some(Phase::Rewrite) && last.moment == (round, Some(Phase::Extend)),
        });
        Arrival { moment, time, is_played: is_played && !prefers_stillness() }
    });
    let reached = RwSignal::new(None);
    // An effect keeps its last value, and dropping a timeout cancels it.
    Effect::new(move |_: Option<Option<[Timeout; 2]>>| {
        let arrival = arrival.get();
        let plan = |(delay, stage)| Timeout::new(delay, move || _ = reached.try_set(Some((arrival, stage))));
        arrival.is_played.then(|| LATER.map(plan))
    });
    Memo::new(move |_| match (arrival.get(), reached.get()) {
        (Arrival { is_played: false, .. }, _) => Stage::Still,
        (current, Some((arrival, stage))) if arrival == current => stage,
        _ => Stage::Before,
    })
}

fn prefers_stillness() -> bool {
    matches!(window().match_media("(prefers-reduced-motion: reduce)"), Ok(Some(query)) if query.matches())
}
