//! Automata in the Hanoi Omega-Automata format, version 1.
//!
//! HOA has no verdicts: a monitor accepts every word that it can read for ever. So a file from another tool
//! can say false, and never true. Horae's own verdicts and shapes travel in headers that other tools pass over.

mod acceptance;
mod lex;
mod parse;
mod subsets;
mod write;

use std::io::Read;

use super::FormatError;
use super::lines::read_text;
use crate::logic::{Bdd, Node, Verdict};
use crate::model::Drawing;
pub(super) use write::write;

/// The most decision-diagram steps for reading and determinizing one automaton.
const MAX_STEPS: usize = 2_000_000;

/// An automaton as its file has it, which may be nondeterministic and incomplete.
#[derive(Default)]
struct Hoa {
    propositions: Vec<String>,
    starts: Vec<usize>,
    states: Vec<HoaState>,
    /// Whether the file gives the verdicts itself.
    has_verdicts: bool,
    bends: Vec<(usize, usize, f64)>,
}

#[derive(Clone, Default)]
struct HoaState {
    name: Option<String>,
    verdict: Verdict,
    position: Option<[f64; 2]>,
    edges: Vec<HoaEdge>,
}

#[derive(Clone, Copy)]
struct HoaEdge {
    guard: Node,
    to: usize,
    /// A bit for each acceptance set that has it, or the state that it leaves.
    marks: u64,
}

/// Reads a monitor and makes it deterministic and complete: where no state is left, the verdict is false.
pub fn read_hoa(source: impl Read) -> Result<Drawing, FormatError> {
    let (text, bdd) = (read_text(source)?, &mut Bdd::with_budget(MAX_STEPS));
    let (mut hoa, acceptance) = parse::parse(&text, bdd)?;
    acceptance.drop_rejecting_edges(&mut hoa, bdd)?;
    if !hoa.has_verdicts {
        hoa.condemn_dead_ends();
    }
    subsets::determinize(&hoa, bdd).map_err(|cause| FormatError::new(1, cause))
}

impl Hoa {
    fn predecessors(&self) -> Vec<Vec<usize>> {
        let mut predecessors = vec![Vec::new(); self.states.len()];
        for (from, state) in self.states.iter().enumerate() {
            state.edges.iter().for_each(|edge| predecessors[edge.to].push(from));
        }
        predecessors
    }

    /// A state from which every run stops is false already.
    fn condemn_dead_ends(&mut self) {
        let predecessors = self.predecessors();
        let mut exits: Vec<_> = self.states.iter().map(|state| state.edges.len()).collect();
        let mut pending: Vec<_> = (0..exits.len()).filter(|&state| exits[state] == 0).collect();
        while let Some(state) = pending.pop() {
            self.states[state].verdict = Verdict::False;
            for &from in &predecessors[state] {
                exits[from] -= 1;
                pending.extend((exits[from] == 0).then_some(from));
            }
        }
    }
}
