//! An EHE written out for people: a condition for each round and possible state.

use std::ops::RangeInclusive;

use super::functions::Functions;
use super::step::Transitions;
use super::{Ehe, Machine};
use crate::logic::{Bdd, Expr, Node};
use crate::model::{Round, Source, StateId};

/// An entry with more atoms than this is written in terms of the row above.
const MAX_SHORT_ATOMS: usize = 8;

/// A residual guard with more terms than this is not written out.
const MAX_GUARD_TERMS: usize = 64;

/// A proposition or a monitor's verdict, at a round: the paper's ⟨t, a⟩.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom {
    /// The time stamp.
    pub round: Round,
    /// What it speaks of.
    pub source: Source,
}

/// What the condition of an entry is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// An atom.
    Atom(Atom),
    /// Another entry, of the row above: the paper's `I(t, q)`.
    Entry(Round, StateId),
    /// The guard between two states at a round, where it has no short form.
    Guard { round: Round, from: StateId, to: StateId },
    /// A condition on atoms of collected rounds, which nobody could observe.
    Unobserved,
}

/// The conditions of one round, for the states that are still possible.
pub type Conditions = Vec<(StateId, Expr<Term>)>;

impl Ehe {
    /// The entries of those of `rounds` that it covers. Each is a short irredundant formula, or,
    /// where that would be long, in terms of the row above as the paper's `to` defines it.
    pub fn table(&self, rounds: RangeInclusive<Round>) -> Vec<(Round, Conditions)> {
        let mut functions = Functions::new(self);
        let rounds = self.start().max(*rounds.start()).through(self.end().min(*rounds.end()));
        let row = |round| {
            let unfolded = functions.at(round).unwrap_or_default();
            let entry = |state| {
                let short = unfolded.get(&state).and_then(|&node| functions.short_formula(node, MAX_SHORT_ATOMS));
                let short = short.filter(|expr| expr.atoms().len() <= MAX_SHORT_ATOMS);
                (state, short.map_or_else(|| self.folded(round, state), |expr| expr.map(&|&atom| Term::Atom(atom))))
            };
            (round, self.possible_states(round).into_iter().map(entry).collect())
        };
        rounds.map(row).collect()
    }

    fn folded(&self, round: Round, state: StateId) -> Expr<Term> {
        let strands = self.strands.iter().filter(|strand| strand.states(round).contains(&state));
        let mut conditions: Vec<_> = strands
            .map(|strand| match strand.rows().get(round) {
                _ if strand.states(round).len() == 1 => Expr::Constant(true),
                Some(row) => row.condition(&self.machine, round, state),
                None => Expr::Atom(Term::Unobserved),
            })
            .collect();
        conditions.dedup();
        Expr::any(conditions)
    }
}

impl Transitions {
    /// The entry of `state`, in terms of the row above.
    pub(super) fn condition(&self, machine: &Machine, round: Round, state: StateId) -> Expr<Term> {
        let mut bdd = Bdd::default();
        let origins: Vec<_> = self.arrows.iter().filter(|arrow| arrow.1 == state).map(|arrow| arrow.0).collect();
        let residuals = machine.residuals(&mut bdd, &origins, &self.facts.values);
        let path = |(from, guard, to): (StateId, Node, StateId)| {
            let above = (self.from.len() > 1).then(|| Expr::Atom(Term::Entry(round.previous(), from)));
            let guard = match bdd.short_formula(guard, MAX_GUARD_TERMS) {
                Some(expr) => expr.map(&|&variable| Term::Atom(Atom { round, source: machine.source(variable) })),
                None => Expr::Atom(Term::Guard { round, from, to }),
            };
            Expr::all(above.into_iter().chain([guard]))
        };
        Expr::any(residuals.into_iter().filter(|residual| residual.2 == state).map(path))
    }
}
