//! What a system did, round by round.

use serde::{Deserialize, Serialize};

use super::{PropositionId, Round};
use crate::logic::Valuation;

/// The observations of one round. A proposition without a value was not observed.
pub type Event = Valuation<PropositionId>;

/// A global trace: an event a round, from round 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Trace {
    events: Vec<Event>,
}

impl Trace {
    /// The events, in order.
    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// The round of the last event.
    pub fn end(&self) -> Round {
        Round(self.events.len() as u64)
    }

    /// The event of `round`, if the trace has one.
    pub fn event(&self, round: Round) -> Option<&Event> {
        self.events.get(position(round)?)
    }

    /// The event of `round`, to change it.
    pub fn event_mut(&mut self, round: Round) -> Option<&mut Event> {
        self.events.get_mut(position(round)?)
    }
}

fn position(round: Round) -> Option<usize> {
    usize::try_from(round.0).ok()?.checked_sub(1)
}

impl FromIterator<Event> for Trace {
    fn from_iter<I: IntoIterator<Item = Event>>(events: I) -> Self {
        Self { events: events.into_iter().collect() }
    }
}
