//! The cost of a run: delay, communication and computation.

use serde::{Deserialize, Serialize};

use super::{Activity, Observer};
use crate::Id;
use crate::model::{Round, System};

/// The metrics of a run. "Per round" is over all the rounds that it took.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Metrics {
    /// The rounds run, the draining included.
    pub rounds: u64,
    /// Over the rounds of the trace: how long until the state at that round, or a later one, was known.
    pub delay_mean: f64,
    /// The longest such wait.
    pub delay_max: u64,
    /// A message counts once for each link that it crosses.
    pub messages_per_round: f64,
    /// In the paper's normalized units.
    pub bytes_per_round: f64,
    /// In the paper's normalized units.
    pub bytes_per_message: f64,
    /// The most entries that one monitor left unsettled in one round.
    pub simplifications_max: u64,
    /// The unsettled entries of each round's busiest monitor, per round.
    pub simplifications_critical: f64,
    /// How unevenly the components share the entries evaluated: 0 is even.
    pub convergence: f64,
}

/// How long the rounds of the trace have waited for their state to be known.
#[derive(Clone, Copy, Debug, Default)]
struct Waits {
    known: Round,
    total: u128,
    longest: u64,
}

impl Waits {
    /// Ends, at `now`, the wait of every round up to `at`.
    fn end(&mut self, at: Round, now: Round) {
        let count = at.since(self.known);
        if count > 0 {
            let (longest, shortest) = (now.since(self.known.next()), now.since(at));
            self.total += u128::from(longest + shortest) * u128::from(count) / 2;
            self.longest = self.longest.max(longest);
            self.known = at;
        }
    }
}

/// The observer that works out the [`Metrics`], in constant memory.
#[derive(Clone, Debug, Default)]
pub struct Meter {
    now: Round,
    last_event: Round,
    waits: Waits,
    messages: u64,
    bytes: u64,
    most_unsettled: u64,
    critical: u64,
    imbalance: f64,
    // Of the round under way.
    evaluated: Vec<u64>,
    busiest: u64,
}

impl Meter {
    /// A meter for a run on `system`.
    pub fn new(system: &System) -> Self {
        Self { evaluated: vec![0; system.components().len()], ..Self::default() }
    }

    /// The metrics, as if the run ended now.
    pub fn metrics(&self) -> Metrics {
        let ratio = |amount: f64, count: u64| if count == 0 { 0.0 } else { amount / count as f64 };
        let rounds = self.now.0;
        let mut waits = self.waits;
        waits.end(self.last_event, self.now);
        Metrics {
            rounds,
            delay_mean: ratio(waits.total as f64, self.last_event.0),
            delay_max: waits.longest,
            messages_per_round: ratio(self.messages as f64, rounds),
            bytes_per_round: ratio(self.bytes as f64, rounds),
            bytes_per_message: ratio(self.bytes as f64, self.messages),
            simplifications_max: self.most_unsettled,
            simplifications_critical: ratio(self.critical as f64, rounds),
            convergence: ratio(self.imbalance, rounds),
        }
    }

    fn end_round(&mut self) {
        let (total, even) = (self.evaluated.iter().sum::<u64>(), 1.0 / self.evaluated.len() as f64);
        if total > 0 {
            let distances = self.evaluated.iter().map(|&count| count as f64 / total as f64 - even);
            self.imbalance += distances.map(|distance| distance * distance).sum::<f64>();
            self.evaluated.fill(0);
        }
        self.most_unsettled = self.most_unsettled.max(self.busiest);
        self.critical += std::mem::take(&mut self.busiest);
    }
}

impl Observer for Meter {
    #[inline]
    fn notice(&mut self, round: Round, activity: Activity<'_>) {
        self.now = round;
        match activity {
            Activity::Observed(_) => self.last_event = round,
            Activity::Sent(transmission) if !transmission.duplicate => {
                self.messages += 1;
                self.bytes += transmission.message.payload.size();
            }
            Activity::Rewritten { component, work, .. } => {
                self.evaluated[component.index()] += work.evaluated;
                self.busiest = self.busiest.max(work.unsettled);
            }
            Activity::StateKnown { at, .. } => self.waits.end(at, round),
            Activity::RoundEnded => self.end_round(),
            _ => {}
        }
    }
}
