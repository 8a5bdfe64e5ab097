//! Edits of the trace.

use std::ops::{Range, RangeInclusive};

use super::EditError;
use crate::logic::IdSet;
use crate::model::{Event, PropositionId, Round, Scenario, Trace};
use crate::workloads::{MAX_ROUNDS, TraceTooLong, trace_of};

/// Up to this many rounds are changed beside a recipe, which keeps a generated trace small.
const MOST_PATCHED: u64 = 100;

/// Writes the trace out, with a change.
pub(crate) fn rewrite_events(scenario: &mut Scenario, change: impl FnOnce(&mut Vec<Event>)) -> Result<(), EditError> {
    let mut events = trace_of(scenario)?.events().to_vec();
    change(&mut events);
    if events.len() > MAX_ROUNDS {
        return Err(TraceTooLong.into());
    }
    scenario.period = scenario.period();
    scenario.trace = events.into_iter().collect::<Trace>().into();
    Ok(())
}

/// The positions of those of `rounds` that are among `events`.
fn positions(rounds: &RangeInclusive<Round>, events: &[Event]) -> Range<usize> {
    let [start, end] = [rounds.start().previous(), *rounds.end()].map(|it| it.0.min(events.len() as u64) as usize);
    start..end.max(start)
}

pub(super) fn insert(scenario: &mut Scenario, before: Round) -> Result<(), EditError> {
    let quiet = scenario.system.propositions().map(|id| (id, false)).collect();
    rewrite_events(scenario, |events| events.insert(positions(&(before..=before), events).start, quiet))
}

pub(super) fn delete(scenario: &mut Scenario, rounds: &RangeInclusive<Round>) -> Result<(), EditError> {
    rewrite_events(scenario, |events| drop(events.drain(positions(rounds, events))))
}

pub(super) fn fill(
    scenario: &mut Scenario,
    rounds: &RangeInclusive<Round>,
    propositions: IdSet<PropositionId>,
    value: Option<bool>,
) -> Result<(), EditError> {
    let mut last = *rounds.end();
    if last.since(*rounds.start()) >= MOST_PATCHED {
        rewrite_events(scenario, |events| last = last.min(Round(events.len() as u64)))?;
    }
    for round in rounds.start().through(last) {
        propositions.iter().for_each(|id| scenario.set_cell(round, id, value));
    }
    Ok(())
}
