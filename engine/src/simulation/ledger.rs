//! The cost of a run, broken down by round and by component.

use serde::{Deserialize, Serialize};

use super::metrics::distances_from_even;
use super::{Activity, Observer};
use crate::Id;
use crate::model::{ComponentId, Round, System};

/// What some part of a run cost. Nothing here is divided by the rounds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cost {
    /// The messages put on a link, relayed ones included.
    pub messages: u64,
    /// Their size.
    pub bytes: u64,
    /// The entries evaluated.
    pub evaluated: u64,
    /// The entries that looking up the memory did not settle.
    pub simplifications: u64,
    /// The most of those by one monitor in one round.
    pub simplifications_max: u64,
    /// Its terms of the sum that defines convergence.
    pub imbalance: f64,
}

/// The cost of one round.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RoundCost {
    /// The round.
    pub round: Round,
    /// How long its state, or a later one, has taken to be known; none if it has no event.
    pub delay: Option<u64>,
    /// What was done in it.
    #[serde(flatten)]
    pub cost: Cost,
}

/// The observer that keeps every round's and every component's cost. It grows with the run.
#[derive(Clone, Debug, Default)]
pub struct Ledger {
    /// From round 0.
    rounds: Vec<Cost>,
    components: Vec<Cost>,
    /// From round 1: when the state was first known.
    known_in: Vec<Round>,
    last_event: Round,
    /// By component, in the round under way.
    evaluated: Vec<u64>,
}

impl Ledger {
    /// A ledger for a run on `system`.
    pub fn new(system: &System) -> Self {
        let count = system.components().len();
        Self { components: vec![Cost::default(); count], evaluated: vec![0; count], ..Self::default() }
    }

    /// Each round from 1, as if the run ended now.
    pub fn rounds(&self) -> impl Iterator<Item = RoundCost> {
        let now = Round(self.rounds.len() as u64).previous();
        (0..).map(Round).zip(&self.rounds).skip(1).map(move |(round, &cost)| {
            let known_in = self.known_in.get(round.0 as usize - 1).unwrap_or(&now);
            RoundCost { round, delay: (round <= self.last_event).then(|| known_in.since(round)), cost }
        })
    }

    /// What `component` has done in the whole run.
    pub fn component(&self, component: ComponentId) -> Cost {
        self.components[component.index()]
    }

    fn charge(&mut self, round: Round, component: ComponentId, charge: impl Fn(&mut Cost)) {
        charge(&mut self.rounds[round.0 as usize]);
        charge(&mut self.components[component.index()]);
    }
}

impl Observer for Ledger {
    fn notice(&mut self, round: Round, activity: Activity<'_>) {
        self.rounds.resize(round.0 as usize + 1, Cost::default());
        match activity {
            Activity::Observed(_) => self.last_event = round,
            Activity::Sent(transmission) if !transmission.duplicate => self.charge(round, transmission.from, |cost| {
                cost.messages += 1;
                cost.bytes += transmission.message.payload.size();
            }),
            Activity::Rewritten { component, work, .. } => {
                self.evaluated[component.index()] += work.evaluated;
                self.charge(round, component, |cost| {
                    cost.evaluated += work.evaluated;
                    cost.simplifications += work.unsettled;
                    cost.simplifications_max = cost.simplifications_max.max(work.unsettled);
                });
            }
            Activity::StateKnown { at, .. } => self.known_in.resize(self.known_in.len().max(at.0 as usize), round),
            Activity::RoundEnded => {
                let distances: Vec<_> = distances_from_even(&self.evaluated).collect();
                for (component, distance) in ComponentId::all(distances.len()).zip(distances) {
                    self.charge(round, component, |cost| cost.imbalance += distance);
                }
                self.evaluated.fill(0);
            }
            _ => {}
        }
    }
}
