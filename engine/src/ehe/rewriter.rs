//! Rewrites the guards of one automaton with the values of some atoms.

use crate::logic::{Bdd, Node, Valuation, Variable};
use crate::model::{Automaton, StateId};

/// It does what [`Bdd::import`] does, but keeps its table from one row to the next, where that hashes every node afresh.
/// On wide guards this is most of the cost of a new step.
#[derive(Debug, Default)]
pub(super) struct Rewriter {
    /// What each node of the guards has become, by its index.
    results: Vec<Option<Node>>,
    /// The nodes that have a result.
    rewritten: Vec<Node>,
}

impl Rewriter {
    /// The satisfiable transitions out of `states`, their guards rewritten with `values` into `bdd`.
    pub fn residuals(
        &mut self,
        automaton: &Automaton,
        bdd: &mut Bdd,
        states: &[StateId],
        values: &Valuation<Variable>,
    ) -> Vec<(StateId, Node, StateId)> {
        // A row is usually about as large as the last.
        bdd.reserve(self.rewritten.len());
        self.rewritten.drain(..).for_each(|node| self.results[node.index()] = None);
        let edges = states.iter().flat_map(|&from| automaton.edges(from).iter().map(move |edge| (from, edge)));
        edges
            .map(|(from, edge)| (from, self.rewrite(automaton.guards(), edge.guard, values, bdd), edge.to))
            .filter(|&(_, guard, _)| guard != Node::FALSE)
            .collect()
    }

    fn rewrite(&mut self, guards: &Bdd, node: Node, values: &Valuation<Variable>, bdd: &mut Bdd) -> Node {
        let node = guards.follow(node, &|variable| values.get(variable));
        let Some(branch) = guards.branch(node) else { return node };
        if self.results.len() <= node.index() {
            self.results.resize(node.index() + 1, None);
        }
        if let Some(result) = self.results[node.index()] {
            return result;
        }
        let low = self.rewrite(guards, branch.low, values, bdd);
        let high = self.rewrite(guards, branch.high, values, bdd);
        let result = bdd.make(branch.variable, low, high);
        self.results[node.index()] = Some(result);
        self.rewritten.push(node);
        result
    }
}
