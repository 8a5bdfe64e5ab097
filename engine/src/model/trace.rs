//! What a system did, round by round.

use serde::{Deserialize, Serialize};

use super::{PropositionId, Round};
use crate::Id;
use crate::logic::{MAX_VARIABLES, Valuation};

/// The observations of one round. A proposition without a value was not observed.
pub type Event = Valuation<PropositionId>;

/// A global trace: an event a round, from round 1.
///
/// It is serialized as one text, which crosses to a worker many times faster than a value for each round: a line a
/// round, and `1`, `0` or `?` for each proposition.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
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

impl From<Trace> for String {
    fn from(trace: Trace) -> Self {
        let mut text = Self::new();
        for event in trace.events {
            let start = text.len();
            for (proposition, value) in event.iter() {
                text.extend(std::iter::repeat_n('?', start + proposition.index() - text.len()));
                text.push(if value { '1' } else { '0' });
            }
            text.push('\n');
        }
        text
    }
}

impl TryFrom<String> for Trace {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let value = |(index, cell)| match cell {
            b'?' => None,
            b'0' | b'1' if index < MAX_VARIABLES => Some(Ok((PropositionId::new(index), cell == b'1'))),
            _ => Some(Err("a round is up to 256 of `1`, `0` and `?`")),
        };
        text.lines().map(|line| line.bytes().enumerate().filter_map(value).collect::<Result<Event, _>>()).collect()
    }
}
