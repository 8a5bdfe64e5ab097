//! From a decision diagram back to a formula that a person can read.

use std::collections::BTreeMap;

use super::{Bdd, Expr, Node, Variable};
use crate::Id;

type Literal = (Variable, bool);
type Cube = Vec<Literal>;

impl Bdd {
    /// A short formula for `node`: the smaller of its irredundant sum of products and product of
    /// sums, factored. None if both have more than `max_terms` terms.
    pub fn short_formula(&mut self, node: Node, max_terms: usize) -> Option<Expr<Variable>> {
        let sum = self.cover(node, node, max_terms).map(|(cubes, _)| factor(cubes));
        let complement = self.not(node).ok().and_then(|not| self.cover(not, not, max_terms));
        let product = complement.map(|(cubes, _)| factor(cubes).negated());
        sum.into_iter().chain(product).min_by_key(|expr| expr.atoms().len())
    }

    /// A conjunction of literals, named by `alphabet`, that makes `node` true; none if nothing does.
    pub fn example(&self, node: Node, alphabet: &[String]) -> Option<Expr<String>> {
        let cube = Expr::all(self.witness(node)?.into_iter().map(literal));
        Some(cube.map(&|variable| alphabet[variable.index()].clone()))
    }

    /// An irredundant cover between `lower` and `upper` (Minato and Morreale), and its function.
    fn cover(&mut self, lower: Node, upper: Node, max_terms: usize) -> Option<(Vec<Cube>, Node)> {
        if lower == Node::FALSE {
            return Some((Vec::new(), Node::FALSE));
        }
        if max_terms == 0 {
            return None;
        }
        if upper == Node::TRUE {
            return Some((vec![Cube::new()], Node::TRUE));
        }
        let variable = self.branch(lower)?.variable.min(self.branch(upper)?.variable);
        let (lower0, lower1) = self.cofactors(lower, variable);
        let (upper0, upper1) = self.cofactors(upper, variable);

        let only1 = self.minus(lower1, upper0).ok()?;
        let (mut cubes, covered1) = self.cover(only1, upper1, max_terms)?;
        cubes.iter_mut().for_each(|cube| cube.insert(0, (variable, true)));

        let only0 = self.minus(lower0, upper1).ok()?;
        let (mut cubes0, covered0) = self.cover(only0, upper0, max_terms - cubes.len())?;
        cubes0.iter_mut().for_each(|cube| cube.insert(0, (variable, false)));
        cubes.append(&mut cubes0);

        let (left0, left1) = (self.minus(lower0, covered0).ok()?, self.minus(lower1, covered1).ok()?);
        let (left, both) = (self.or(left0, left1).ok()?, self.and(upper0, upper1).ok()?);
        let (mut rest, covered) = self.cover(left, both, max_terms - cubes.len())?;
        cubes.append(&mut rest);

        let split = self.make(variable, covered0, covered1);
        Some((cubes, self.or(split, covered).ok()?))
    }
}

/// The disjunction of `cubes`, with the most frequent literal pulled out again and again.
fn factor(mut cubes: Vec<Cube>) -> Expr<Variable> {
    let mut terms = Vec::new();
    while let Some(common) = most_shared(&cubes) {
        let (mut with, without): (Vec<Cube>, _) = cubes.into_iter().partition(|cube| cube.contains(&common));
        with.iter_mut().for_each(|cube| cube.retain(|&literal| literal != common));
        let mut factors = [literal(common), factor(with)];
        factors.sort_by_cached_key(first_variable);
        terms.push(Expr::all(factors));
        cubes = without;
    }
    terms.extend(cubes.into_iter().map(|cube| Expr::all(cube.into_iter().map(literal))));
    terms.sort_by_cached_key(first_variable);
    Expr::any(terms)
}

fn most_shared(cubes: &[Cube]) -> Option<Literal> {
    let mut counts = BTreeMap::new();
    for &literal in cubes.iter().flatten() {
        *counts.entry(literal).or_insert(0) += 1;
    }
    let shared = counts.into_iter().rev().filter(|&(_, count)| count > 1);
    shared.max_by_key(|&(_, count)| count).map(|(literal, _)| literal)
}

fn literal((variable, value): Literal) -> Expr<Variable> {
    if value { Expr::Atom(variable) } else { Expr::Atom(variable).negated() }
}

fn first_variable(expr: &Expr<Variable>) -> Option<Variable> {
    expr.atoms().into_iter().min().copied()
}
