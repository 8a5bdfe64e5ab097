//! What a [`Formula`] and a [`Temporal`] have in common, so that one walk and one printer serve both.

use rustc_hash::FxHashSet;

use super::{Formula, Infix, Prefix, Temporal};

/// The root of a formula.
pub(super) enum Root<'a, T> {
    Constant(bool),
    Proposition(&'a str),
    Unary(Prefix, &'a T),
    Binary(Infix, &'a T, &'a T),
}

pub(super) trait Tree: Sized {
    fn root(&self) -> Root<'_, Self>;
}

impl Tree for Formula {
    fn root(&self) -> Root<'_, Self> {
        match self {
            Self::Constant(value) => Root::Constant(*value),
            Self::Proposition(name) => Root::Proposition(name),
            Self::Unary(operator, operand) => Root::Unary((*operator).into(), &**operand),
            Self::Binary(operator, left, right) => Root::Binary((*operator).into(), &**left, &**right),
        }
    }
}

impl Tree for Temporal {
    fn root(&self) -> Root<'_, Self> {
        match self {
            Self::Constant(value) => Root::Constant(*value),
            Self::Proposition(name) => Root::Proposition(name),
            Self::Unary(operator, operand) => Root::Unary(*operator, &**operand),
            Self::Binary(operator, left, right) => Root::Binary(*operator, &**left, &**right),
        }
    }
}

/// Every subformula with its distance from the root, parents first and left before right.
pub(super) fn subformulas<T: Tree>(formula: &T) -> impl Iterator<Item = (&T, usize)> {
    let mut pending = vec![(formula, 0)];
    std::iter::from_fn(move || {
        let (formula, depth) = pending.pop()?;
        match formula.root() {
            Root::Constant(_) | Root::Proposition(_) => {}
            Root::Unary(_, operand) => pending.push((operand, depth + 1)),
            Root::Binary(_, left, right) => pending.extend([(right, depth + 1), (left, depth + 1)]),
        }
        Some((formula, depth))
    })
}

pub(super) fn propositions(formula: &impl Tree) -> Vec<&str> {
    let mut seen = FxHashSet::default();
    subformulas(formula)
        .filter_map(|(formula, _)| match formula.root() {
            Root::Proposition(name) => Some(name),
            _ => None,
        })
        .filter(|name| seen.insert(*name))
        .collect()
}

pub(super) fn depth(formula: &impl Tree) -> usize {
    subformulas(formula).map(|(_, depth)| depth).max().unwrap_or(0)
}
