//! Why a run gave its verdict: the observations that force it, and the messages that carried them.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::causes::{Log, Past};
use super::{Observer, Simulation};
use crate::Id;
use crate::algorithms::{Deployment, Role, split_temporal};
use crate::logic::Verdict;
use crate::model::{PropositionId, Round, Settings, Source, Specification, Trace};
use crate::synthesis::Library;

/// The rounds that may be simulated, in all, to find which observations can be spared.
const MAX_ROUNDS: u64 = 5_000_000;

/// The value of a proposition in a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Observation {
    /// The round.
    pub round: Round,
    /// The proposition.
    pub proposition: PropositionId,
    /// Its value.
    pub value: bool,
}

/// Why a run ended in a final verdict.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The verdict.
    pub verdict: Verdict,
    /// With these alone, and all else unobserved, the verdict is the same. Oldest first; there are
    /// none for a property that is decided before any event.
    pub observations: Vec<Observation>,
    /// Whether none of them can be spared. On a very long trace the search stops before it knows.
    /// Under choreography this is said of its monitors, which may need more than the formula does.
    pub minimal: bool,
    /// The [numbers](super::Transmission::number) of the messages that took them to the reporter, in order.
    pub messages: Vec<u64>,
}

/// Explains the run of `deployment`, which was made for `specification`, on `trace`; none if it is inconclusive.
pub fn explain(
    deployment: &Rc<Deployment>,
    specification: &Specification,
    trace: &Trace,
    library: &mut Library,
) -> Option<Explanation> {
    let mut log = Log::default();
    let (verdict, end) = play(deployment, trace, &mut log);
    let past = Past::of(deployment, log.reporter?, end, log.received);
    let mut judge = Judge { reference: reference(deployment, specification, library)?, verdict, end, rounds: 0 };

    let system = deployment.system();
    let events = Round(1).through(end).zip(trace.events());
    let all = events.flat_map(|(round, event)| {
        event.iter().map(move |(proposition, value)| Observation { round, proposition, value })
    });
    let all: Vec<_> = all.collect();
    // Only what can have reached the reporter. That is too little where silence tells something.
    let heard: Vec<_> =
        all.iter().copied().filter(|it| it.round <= past.heard[system.owner(it.proposition).index()]).collect();
    let observations = if judge.suffice(&heard) { heard } else { all };
    let (observations, minimal) = judge.minimize(observations);
    let (alone, mut log) = (trace_of(&observations, end), Log::default());
    play(deployment, &alone, &mut log);
    let messages = past.carriers(deployment, &observations, &log.verdicts_used(deployment, &alone));
    Some(Explanation { verdict, observations, minimal, messages })
}

fn play(deployment: &Rc<Deployment>, trace: &Trace, observer: &mut impl Observer) -> (Verdict, Round) {
    let mut simulation = Simulation::new(deployment.clone(), observer);
    while simulation.follow(trace, observer) {}
    (simulation.verdict(), simulation.round())
}

/// The monitors of `deployment` with no network between them.
fn reference(deployment: &Deployment, specification: &Specification, library: &mut Library) -> Option<Rc<Deployment>> {
    let is_network = deployment.placements().any(|(_, placement)| placement.role == Role::Root);
    let specification = match specification.temporal() {
        Some(formula) if is_network => &Specification::Decentralized(
            split_temporal(&formula, deployment.system(), deployment.settings().compact).ok()?,
        ),
        _ => specification,
    };
    Deployment::new(deployment.system(), specification, &Settings::for_algorithm("central"), library).ok().map(Rc::new)
}

/// A trace of `end` rounds in which only `observations` are observed.
fn trace_of(observations: &[Observation], end: Round) -> Trace {
    let mut trace: Trace = Round(1).through(end).map(|_| Default::default()).collect();
    for observation in observations {
        if let Some(event) = trace.event_mut(observation.round) {
            event.set(observation.proposition, Some(observation.value));
        }
    }
    trace
}

struct Judge {
    reference: Rc<Deployment>,
    verdict: Verdict,
    end: Round,
    rounds: u64,
}

impl Judge {
    fn suffice(&mut self, observations: &[Observation]) -> bool {
        self.rounds += self.end.0;
        play(&self.reference, &trace_of(observations, self.end), &mut ()).0 == self.verdict
    }

    /// Tries to spare all, then each half, and so on. More observations never decide less, so one
    /// that cannot be spared once never can. Newer ones go first, which keeps the earliest cause.
    fn minimize(&mut self, mut observations: Vec<Observation>) -> (Vec<Observation>, bool) {
        // Round by round, a proposition that nothing reads would be spared in very many small steps.
        let read: FxHashSet<_> = self
            .reference
            .placements()
            .flat_map(|(_, it)| &it.machine)
            .flat_map(|it| it.sources())
            .map(|it| it.1)
            .collect();
        observations.retain(|it| read.contains(&Source::Proposition(it.proposition)));
        let mut ranges = vec![(0, observations.len())];
        while self.rounds <= MAX_ROUNDS
            && let Some((start, end)) = ranges.pop()
        {
            let rest = [&observations[..start], &observations[end..]].concat();
            if self.suffice(&rest) {
                observations = rest;
            } else if end - start > 1 {
                ranges.extend([(start, start.midpoint(end)), (start.midpoint(end), end)]);
            }
        }
        (observations, ranges.is_empty())
    }
}
