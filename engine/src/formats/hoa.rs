//! Automata in the Hanoi Omega-Automata format, version 1.
//!
//! HOA has no verdicts: a monitor accepts every word that it can read for ever. So a file from another tool
//! can say false, and never true. Horae's own verdicts and shapes travel in headers that other tools pass over.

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
    /// Under Büchi acceptance, the error to give unless it only marks a rejecting sink.
    unless_safety: Option<FormatError>,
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
    /// Whether it, or the state that it leaves, is in an acceptance set.
    marked: bool,
}

/// Reads a monitor and makes it deterministic and complete: where no state is left, the verdict is false.
pub fn read_hoa(source: impl Read) -> Result<Drawing, FormatError> {
    let (text, bdd) = (read_text(source)?, &mut Bdd::with_budget(MAX_STEPS));
    let mut hoa = parse::parse(&text, bdd)?;
    hoa.drop_rejecting_edges()?;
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

    /// Spot completes a monitor with a sink, and makes it a Büchi automaton in which all else accepts.
    fn drop_rejecting_edges(&mut self) -> Result<(), FormatError> {
        let Some(refusal) = self.unless_safety.take() else { return Ok(()) };
        let predecessors = self.predecessors();
        let mut hopeful: Vec<_> = self.states.iter().map(|state| state.edges.iter().any(|edge| edge.marked)).collect();
        let mut pending: Vec<_> = (0..hopeful.len()).filter(|&state| hopeful[state]).collect();
        while let Some(state) = pending.pop() {
            pending.extend(predecessors[state].iter().filter(|&&from| !std::mem::replace(&mut hopeful[from], true)));
        }
        self.states.iter_mut().for_each(|state| state.edges.retain(|edge| hopeful[edge.to]));
        if self.states.iter().flat_map(|state| &state.edges).all(|edge| edge.marked) { Ok(()) } else { Err(refusal) }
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
