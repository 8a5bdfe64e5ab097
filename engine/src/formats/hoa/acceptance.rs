//! From an automaton with an acceptance condition to a monitor, which accepts whatever it can read for ever.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use petgraph::algo::{kosaraju_scc, toposort};
use petgraph::graph::DiGraph;

use super::{Hoa, HoaEdge};
use crate::Id;
use crate::formats::FormatError;
use crate::logic::{Bdd, Node, TooComplex, Valuation, Variable};

/// The most acceptance sets that a condition may use.
pub(super) const MAX_SETS: usize = u64::BITS as usize;

pub(super) struct Acceptance {
    /// Over the variables of [`infinitely_often`].
    pub condition: Node,
    /// The error to give if the automaton is no monitor.
    pub refusal: FormatError,
}

/// The variable for `Inf(set)`, or for `Inf(!set)`. `Fin` is its negation.
pub(super) fn infinitely_often(set: usize, complemented: bool) -> Variable {
    Variable::new(2 * set + usize::from(complemented))
}

impl Acceptance {
    /// Drops the edges after which no run is accepted. It refuses unless every endless run that is left is accepted,
    /// which makes the language a safety property. The marks of an edge that is on no cycle never matter.
    pub fn drop_rejecting_edges(self, hoa: &mut Hoa, bdd: &mut Bdd) -> Result<(), FormatError> {
        if self.condition == Node::TRUE {
            return Ok(());
        }
        let (mut hopeful, mut part_of) = (vec![false; hoa.states.len()], vec![None; hoa.states.len()]);
        let graph = graph(reachable_edges(hoa));
        // Each strongly connected part comes after those that it leads to.
        for (number, part) in kosaraju_scc(&graph).into_iter().enumerate() {
            let part: Vec<_> = part.into_iter().map(|node| graph[node]).collect();
            part.iter().for_each(|&state| part_of[state] = Some(number));
            let edges = part.iter().flat_map(|&from| hoa.states[from].edges.iter().map(move |&edge| (from, edge)));
            let (inside, leaving): (Vec<_>, Vec<_>) = edges.partition(|(_, edge)| part_of[edge.to] == Some(number));
            let mut is_hopeful = leaving.iter().any(|(_, edge)| hopeful[edge.to]);
            if !inside.is_empty() {
                match self.accepts(&inside, bdd).map_err(|cause| FormatError::new(self.refusal.line, cause))? {
                    Some(true) => is_hopeful = true,
                    Some(false) if !is_hopeful => {}
                    _ => return Err(self.refusal),
                }
            }
            part.iter().for_each(|&state| hopeful[state] = is_hopeful);
        }
        hoa.states.iter_mut().for_each(|state| state.edges.retain(|edge| hopeful[edge.to]));
        Ok(())
    }

    /// Whether all the runs that stay on `edges` are accepted, or all rejected; none if neither is sure.
    fn accepts(&self, edges: &[(usize, HoaEdge)], bdd: &mut Bdd) -> Result<Option<bool>, TooComplex> {
        let (tests, mut known) = (bdd.tests(self.condition), Valuation::<Variable>::default());
        bdd.spend(tests.len())?;
        let variables: BTreeSet<_> = tests.iter().map(|test| test.variable).collect();
        for variable in variables {
            let (set, complemented) = (variable.index() / 2, variable.index() % 2 == 1);
            let outside = edges.iter().filter(|(_, edge)| (edge.marks >> set & 1 == 1) == complemented);
            let outside: Vec<_> = outside.map(|&(from, edge)| (from, edge.to)).collect();
            bdd.spend(outside.len())?;
            let is_unavoidable = || toposort(&graph(outside.iter().copied()), None).is_ok();
            known.set(
                variable,
                if outside.len() == edges.len() { Some(false) } else { is_unavoidable().then_some(true) },
            );
        }
        let opposite = bdd.not(self.condition)?;
        let [accepted, rejected] =
            [self.condition, opposite].map(|it| bdd.can_hold(it, &|variable| known.get(variable)));
        Ok((accepted != rejected).then_some(accepted))
    }
}

/// The ends of each edge that some word takes.
fn reachable_edges(hoa: &Hoa) -> Vec<(usize, usize)> {
    let (mut edges, mut pending, mut seen) = (Vec::new(), hoa.starts.clone(), vec![false; hoa.states.len()]);
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut seen[state], true) {
            let targets = hoa.states[state].edges.iter().map(|edge| edge.to);
            edges.extend(targets.clone().map(|to| (state, to)));
            pending.extend(targets);
        }
    }
    edges
}

/// Each node carries the number of its state.
fn graph(edges: impl IntoIterator<Item = (usize, usize)>) -> DiGraph<usize, ()> {
    let mut states = IndexSet::new();
    let mut node = |state| states.insert_full(state).0 as u32;
    let graph = DiGraph::<(), ()>::from_edges(edges.into_iter().map(|(from, to)| (node(from), node(to))));
    graph.map(|node, ()| states[node.index()], |_, ()| ())
}
