//! Boolean expressions over any kind of atom, with the paper's `rw`, `simplify` and `eval`.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Bdd, Node, TooComplex, Variable, Verdict};
use crate::Id;

/// Diagram operations recurse once a variable, and wasm has a small stack.
const MAX_ATOMS: usize = 1024;

/// The most terms that `simplify` writes.
const MAX_TERMS: usize = 256;

/// A Boolean expression over atoms of type `A`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Expr<A> {
    /// ⊤ or ⊥.
    Constant(bool),
    /// An atom.
    Atom(A),
    /// ¬.
    Not(Box<Expr<A>>),
    /// ∧.
    And(Vec<Expr<A>>),
    /// ∨.
    Or(Vec<Expr<A>>),
}

impl<A> Expr<A> {
    /// The conjunction of `operands`, flattened and with constants folded.
    pub fn all(operands: impl IntoIterator<Item = Self>) -> Self {
        Self::join(true, operands)
    }

    /// The disjunction of `operands`, flattened and with constants folded.
    pub fn any(operands: impl IntoIterator<Item = Self>) -> Self {
        Self::join(false, operands)
    }

    fn join(conjunction: bool, operands: impl IntoIterator<Item = Self>) -> Self {
        let mut kept = Vec::new();
        for operand in operands {
            match operand {
                Self::Constant(value) if value == conjunction => {}
                Self::Constant(_) => return operand,
                Self::And(inner) if conjunction => kept.extend(inner),
                Self::Or(inner) if !conjunction => kept.extend(inner),
                _ => kept.push(operand),
            }
        }
        match kept.len() {
            0 | 1 => kept.pop().unwrap_or(Self::Constant(conjunction)),
            _ if conjunction => Self::And(kept),
            _ => Self::Or(kept),
        }
    }

    /// The negation, pushed down to the atoms.
    pub fn negated(self) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(!value),
            Self::Atom(_) => Self::Not(Box::new(self)),
            Self::Not(inner) => *inner,
            Self::And(operands) => Self::any(operands.into_iter().map(Self::negated)),
            Self::Or(operands) => Self::all(operands.into_iter().map(Self::negated)),
        }
    }

    /// Every occurrence of an atom, from left to right.
    pub fn atoms(&self) -> Vec<&A> {
        match self {
            Self::Constant(_) => Vec::new(),
            Self::Atom(atom) => vec![atom],
            Self::Not(inner) => inner.atoms(),
            Self::And(operands) | Self::Or(operands) => operands.iter().flat_map(Self::atoms).collect(),
        }
    }

    /// How many ¬, ∧ and ∨ it is written with.
    pub(crate) fn operators(&self) -> usize {
        match self {
            Self::Constant(_) | Self::Atom(_) => 0,
            Self::Not(inner) => 1 + inner.operators(),
            Self::And(operands) | Self::Or(operands) => {
                operands.len().saturating_sub(1) + operands.iter().map(Self::operators).sum::<usize>()
            }
        }
    }

    /// The same expression over other atoms: an encoder, in the paper's words.
    pub fn map<B>(&self, encode: &impl Fn(&A) -> B) -> Expr<B> {
        self.substitute(&|atom| Expr::Atom(encode(atom)))
    }

    fn substitute<B>(&self, replace: &impl Fn(&A) -> Expr<B>) -> Expr<B> {
        let each = |operands: &[Self]| operands.iter().map(|operand| operand.substitute(replace)).collect();
        match self {
            Self::Constant(value) => Expr::Constant(*value),
            Self::Atom(atom) => replace(atom),
            Self::Not(inner) => Expr::Not(Box::new(inner.substitute(replace))),
            Self::And(operands) => Expr::And(each(operands)),
            Self::Or(operands) => Expr::Or(each(operands)),
        }
    }

    /// The function that it denotes, where `variable` numbers the atoms.
    pub(crate) fn to_node(&self, bdd: &mut Bdd, variable: &impl Fn(&A) -> Variable) -> Result<Node, TooComplex> {
        match self {
            Self::Constant(value) => Ok(Node::constant(*value)),
            Self::Atom(atom) => Ok(bdd.variable(variable(atom))),
            Self::Not(inner) => inner.to_node(bdd, variable).and_then(|node| bdd.not(node)),
            Self::And(operands) => operands.iter().try_rfold(Node::TRUE, |all, operand| {
                operand.to_node(bdd, variable).and_then(|node| bdd.and(node, all))
            }),
            Self::Or(operands) => operands.iter().try_rfold(Node::FALSE, |any, operand| {
                operand.to_node(bdd, variable).and_then(|node| bdd.or(node, any))
            }),
        }
    }
}

impl<A: Clone + PartialEq> Expr<A> {
    /// Replaces the atoms that `memory` knows by their values, and does nothing else (the paper's `rw`).
    pub fn rewrite(&self, memory: &impl Fn(&A) -> Option<bool>) -> Self {
        self.substitute(&|atom| memory(atom).map_or_else(|| Self::Atom(atom.clone()), Self::Constant))
    }

    /// An equivalent irredundant expression: a constant for a tautology or a contradiction.
    /// One that has no short form stays as it is.
    pub fn simplify(&self) -> Result<Self, TooComplex> {
        let mut atoms = Vec::new();
        for atom in self.atoms() {
            if !atoms.contains(&atom) {
                atoms.push(atom);
            }
            if atoms.len() > MAX_ATOMS {
                return Err(TooComplex { limit: MAX_ATOMS });
            }
        }
        let mut bdd = Bdd::default();
        let number = |atom: &A| Variable::new(atoms.iter().take_while(|&&other| other != atom).count());
        let node = self.to_node(&mut bdd, &number)?;
        let short = bdd.short_formula(node, MAX_TERMS);
        Ok(short.map_or_else(|| self.clone(), |expr| expr.map(&|variable| atoms[variable.index()].clone())))
    }

    /// Its value given `memory`, exactly: inconclusive only if it depends on an unknown atom.
    pub fn eval(&self, memory: &impl Fn(&A) -> Option<bool>) -> Result<Verdict, TooComplex> {
        Ok(match self.rewrite(memory).simplify()? {
            Self::Constant(value) => value.into(),
            _ => Verdict::Inconclusive,
        })
    }
}

/// In Spot's syntax, or with `{:#}` in mathematical symbols.
impl<A: fmt::Display> fmt::Display for Expr<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [no, yes, not, and, or] =
            if f.alternate() { ["⊥", "⊤", "¬", " ∧ ", " ∨ "] } else { ["0", "1", "!", " & ", " | "] };
        let (prefix, operands, separator) = match self {
            Self::Constant(value) => return f.write_str(if *value { yes } else { no }),
            Self::Atom(atom) => return atom.fmt(f),
            Self::Not(inner) => (not, std::slice::from_ref(&**inner), ""),
            Self::And(operands) => ("", &operands[..], and),
            Self::Or(operands) => ("", &operands[..], or),
        };
        for (position, operand) in operands.iter().enumerate() {
            f.write_str(if position == 0 { prefix } else { separator })?;
            let [open, close] = if matches!(operand, Self::And(_) | Self::Or(_)) { ["(", ")"] } else { ["", ""] };
            f.write_str(open)?;
            operand.fmt(f)?;
            f.write_str(close)?;
        }
        Ok(())
    }
}
