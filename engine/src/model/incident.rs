//! Something that is made to happen to one message: a what-if.

use serde::{Deserialize, Serialize};

use super::Round;

/// What the network does to a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Effect {
    /// It arrives this many rounds late.
    Delay(u32),
    /// A copy arrives a round after it.
    Duplicate,
    /// It never arrives. No algorithm is made for that: the verdict may never come.
    Drop,
}

/// An effect on one message, on one link. The run is the same up to there, and forks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Incident {
    /// The algorithm whose message it is. Under any other, nothing happens.
    pub algorithm: String,
    /// The number of the message in the run, from 0.
    pub message: u64,
    /// The round in which it enters the link.
    pub departs: Round,
    /// What happens to it.
    pub effect: Effect,
}

impl Incident {
    /// An incident of the transmission with this number and departure.
    pub fn new(algorithm: &str, message: u64, departs: Round, effect: Effect) -> Self {
        Self { algorithm: algorithm.to_owned(), message, departs, effect }
    }

    /// The rounds that it adds to the message's way.
    pub(crate) fn lateness(&self) -> u32 {
        if let Effect::Delay(rounds) = self.effect { rounds } else { 0 }
    }
}
