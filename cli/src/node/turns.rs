//! The turns of the other nodes, as they arrive: in any order, in parts, and more than once.

use std::collections::BTreeMap;

use horae_engine::model::{Event, Round};
use horae_engine::simulation::Deed;

use super::protocol::{NodeId, Turn};

/// No node is more than a round ahead of another, so this holds two rounds at most.
#[derive(Default)]
pub struct Turns(BTreeMap<(Round, NodeId, u32), Turn>);

impl Turns {
    pub fn add(&mut self, turn: Turn) {
        self.0.entry((turn.round, turn.node, turn.part)).or_insert(turn);
    }

    pub fn is_whole(&self, round: Round, node: NodeId) -> bool {
        let parts = self.0.get(&(round, node, 0)).map(|first| first.parts);
        parts.is_some_and(|parts| self.0.range((round, node, 0)..(round, node, parts)).count() == parts as usize)
    }

    /// Whether some node has observed something in `round`.
    pub fn has_event(&self, round: Round) -> bool {
        self.0.values().any(|turn| turn.round == round && turn.event)
    }

    /// Adds to `deeds` and `event` what the turns of `round` tell, and forgets them.
    pub fn take(&mut self, round: Round, deeds: &mut Vec<Deed>, event: &mut Option<Event>) {
        for (_, turn) in self.0.extract_if(.., |key, _| key.0 == round) {
            deeds.extend(turn.deeds);
            *event = event.map(|event| event.merged(&turn.observed.unwrap_or_default()));
        }
    }
}
