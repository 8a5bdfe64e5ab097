//! The residual guards of a row, less the names of their atoms.

use crate::Id;
use crate::logic::{Bdd, Branch, IdSet, MAX_VARIABLES, Node, Variable};
use crate::model::StateId;

/// A cache counts a shape as one more entry for each so many of its tests.
const TESTS_AN_ENTRY: usize = 16;

/// All that decides the size of a row in a message. Finding that size takes a short formula for every guard, which is
/// slow, and rows often differ only in which atoms remain: a conjunction of `n` has `2ⁿ` residuals, but `n` shapes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    origins: usize,
    residuals: Vec<(StateId, Node, StateId)>,
    /// Their variables are numbered from 0, in the order that they had.
    tests: Vec<Branch>,
}

impl Shape {
    /// The shape of `residuals` out of so many `origins`, and the atoms that they depend on. `bdd` must hold nothing else.
    pub fn of(origins: usize, residuals: Vec<(StateId, Node, StateId)>, bdd: Bdd) -> (Self, IdSet<Variable>) {
        let mut tests = Vec::from(bdd);
        let atoms: IdSet<Variable> = tests.iter().map(|test| test.variable).collect();
        let mut ranks = [Variable::new(0); MAX_VARIABLES];
        atoms.iter().enumerate().for_each(|(rank, atom)| ranks[atom.index()] = Variable::new(rank));
        tests.iter_mut().for_each(|test| test.variable = ranks[test.variable.index()]);
        (Self { origins, residuals, tests }, atoms)
    }

    /// How many entries of a cache it counts for.
    pub fn weight(&self) -> usize {
        1 + self.tests.len() / TESTS_AN_ENTRY
    }
}
