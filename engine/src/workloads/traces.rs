//! From a recipe to its events.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::chiron;
use crate::model::{CellEdit, Event, RandomRecipe, Recipe, Round, Scenario, System, Trace, TraceSource};

/// The most rounds in a trace that is held in memory. A stream has no limit.
pub const MAX_ROUNDS: usize = 2_000_000;

/// A trace has more than [`MAX_ROUNDS`] rounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the trace has more than {MAX_ROUNDS} rounds, which is the limit")]
#[non_exhaustive]
pub struct TraceTooLong;

/// The whole trace of `scenario`.
pub fn trace_of(scenario: &Scenario) -> Result<Trace, TraceTooLong> {
    let mut events = events_of(scenario);
    if events.size_hint().0 > MAX_ROUNDS {
        return Err(TraceTooLong);
    }
    let trace = events.by_ref().take(MAX_ROUNDS).collect();
    if events.next().is_none() { Ok(trace) } else { Err(TraceTooLong) }
}

/// The events of `scenario`, one at a time.
pub fn events_of(scenario: &Scenario) -> Box<dyn Iterator<Item = Event> + '_> {
    match &scenario.trace {
        TraceSource::Recorded(trace) => Box::new(trace.events().iter().copied()),
        TraceSource::Generated { recipe, edits } => Box::new(edited(generate(recipe, &scenario.system), edits)),
        TraceSource::Logged { log, edits } => Box::new(edited(log.events(&scenario.system), edits)),
    }
}

fn edited(events: impl Iterator<Item = Event>, edits: &[CellEdit]) -> impl Iterator<Item = Event> {
    let (mut edits, mut round) = (edits.iter().peekable(), Round::START);
    events.map(move |mut event| {
        round = round.next();
        while let Some(edit) = edits.next_if(|edit| edit.round <= round) {
            event.set(edit.proposition, edit.value);
        }
        event
    })
}

/// The events of `recipe` over the propositions of `system`, in constant memory.
///
/// Chiron's propositions are matched by name; any other is left unobserved.
pub fn generate(recipe: &Recipe, system: &System) -> Box<dyn Iterator<Item = Event>> {
    match *recipe {
        Recipe::Chiron(recipe) => Box::new(chiron::events(recipe, system)),
        Recipe::Random(recipe) => Box::new(random_events(recipe, system)),
    }
}

/// Only the side of 0.5 that a draw falls on matters, so it is drawn directly, in integers:
/// sampling the distribution itself would depend on the platform's floating-point functions.
fn random_events(recipe: RandomRecipe, system: &System) -> impl Iterator<Item = Event> + use<> {
    let mut rng = ChaCha8Rng::seed_from_u64(recipe.seed.into());
    let (favourable, possible) = recipe.distribution.chance();
    let propositions = system.propositions();
    (0..recipe.rounds)
        .map(move |_| propositions.clone().map(|id| (id, rng.random_range(0..possible) < favourable)).collect())
}
