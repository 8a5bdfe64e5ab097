//! A trace that is evidence of something.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::model::{System, Trace};

/// A trace by the names of propositions, so that it serves for any system that has them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Witness {
    /// The propositions that hold in each round. All others are false.
    pub rounds: Vec<BTreeSet<String>>,
}

impl Witness {
    /// The trace on `system`.
    pub fn to_trace(&self, system: &System) -> Trace {
        let event = |holding: &BTreeSet<String>| {
            system.propositions().map(|id| (id, holding.contains(system.proposition_name(id)))).collect()
        };
        self.rounds.iter().map(event).collect()
    }
}

/// As in `{a, b} {} {b}`.
impl std::fmt::Display for Witness {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let round = |holding: &BTreeSet<String>| format!("{{{}}}", Vec::from_iter(holding.iter().cloned()).join(", "));
        match self.rounds.iter().map(round).collect::<Vec<_>>().join(" ") {
            rounds if rounds.is_empty() => f.write_str("the empty trace"),
            rounds => f.write_str(&rounds),
        }
    }
}
