//! Linear temporal logic: the syntax tree, with its parser and printer.
//!
//! ```
//! use horae_engine::logic::Formula;
//!
//! let formula = Formula::parse("[](request → <>grant)")?;
//! assert_eq!(formula.propositions(), ["request", "grant"]);
//! assert_eq!(format!("{formula}"), "G(request -> F grant)");
//! assert_eq!(format!("{formula:#}"), "G(request → F grant)");
//! # Ok::<(), horae_engine::logic::ParseError>(())
//! ```

mod boolean;
mod error;
mod hint;
mod lex;
mod parse;
mod print;
#[cfg(test)]
mod tests;

use std::str::FromStr;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub use error::ParseError;
pub use print::Token;

/// An LTL formula as it was typed: nothing is rewritten, since choreography splits this very tree.
///
/// It is stored and sent as its text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    /// `true` or `false`.
    Constant(bool),
    /// An atomic proposition, by name.
    Proposition(String),
    /// An operator and its operand.
    Unary(UnaryOp, Box<Formula>),
    /// An operator, its left operand and its right one.
    Binary(BinaryOp, Box<Formula>, Box<Formula>),
}

/// An operator written before its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    /// `!a`
    Not,
    /// `X a`: in the next round.
    Next,
    /// `F a`: now or in some later round.
    Eventually,
    /// `G a`: now and in every later round.
    Always,
}

/// An operator written between its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    /// `a & b`
    And,
    /// `a | b`
    Or,
    /// `a xor b`
    Xor,
    /// `a -> b`
    Implies,
    /// `a <-> b`
    Equivalent,
    /// `a U b`: `b` comes, and `a` holds in every round before it.
    Until,
    /// `a W b`: `a U b`, or `a` for ever.
    WeakUntil,
    /// `a R b`: `b` holds up to and including the first round of `a`, if there is one.
    Release,
    /// `a M b`: `a R b`, and `a` comes.
    StrongRelease,
}

impl Formula {
    /// The greatest [`depth`](Self::depth) that is parsed or synthesized. Code may recurse on such
    /// a formula within the 1 MB stack of WebAssembly.
    pub const MAX_DEPTH: usize = 500;

    /// Reads a formula in the syntax of Spot or Spin, in Unicode or with the words `not and or`.
    pub fn parse(text: &str) -> Result<Self, ParseError> {
        Self::parse_with(text, &[])
    }

    /// Like [`parse`](Self::parse), where a `declared` name such as `Fire` is not read as `F ire`.
    pub fn parse_with(text: &str, declared: &[&str]) -> Result<Self, ParseError> {
        parse::parse(text, declared)
    }

    /// `operator operand`
    pub fn unary(operator: UnaryOp, operand: Self) -> Self {
        Self::Unary(operator, Box::new(operand))
    }

    /// `left operator right`
    pub fn binary(operator: BinaryOp, left: Self, right: Self) -> Self {
        Self::Binary(operator, Box::new(left), Box::new(right))
    }

    /// The names of the propositions, each once, in the order of their first occurrence.
    pub fn propositions(&self) -> Vec<&str> {
        let mut seen = FxHashSet::default();
        self.subformulas()
            .filter_map(|(formula, _)| match formula {
                Self::Proposition(name) => Some(name.as_str()),
                _ => None,
            })
            .filter(|name| seen.insert(*name))
            .collect()
    }

    /// The number of operators on the longest path from the root to a leaf.
    pub fn depth(&self) -> usize {
        let depths = self.subformulas().map(|(_, depth)| depth);
        depths.max().unwrap_or(0)
    }

    /// Every subformula with its distance from the root, parents first and left before right.
    fn subformulas(&self) -> impl Iterator<Item = (&Self, usize)> {
        let mut pending = vec![(self, 0)];
        std::iter::from_fn(move || {
            let (formula, depth) = pending.pop()?;
            match formula {
                Self::Constant(_) | Self::Proposition(_) => {}
                Self::Unary(_, operand) => pending.push((operand, depth + 1)),
                Self::Binary(_, left, right) => {
                    pending.extend([(&**right, depth + 1), (&**left, depth + 1)]);
                }
            }
            Some((formula, depth))
        })
    }
}

impl BinaryOp {
    /// Higher binds tighter.
    fn precedence(self) -> u8 {
        match self {
            Self::Implies | Self::Equivalent => 0,
            Self::Or => 1,
            Self::Xor => 2,
            Self::And => 3,
            Self::Until | Self::WeakUntil | Self::Release | Self::StrongRelease => 4,
        }
    }

    fn groups_left(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Xor)
    }
}

impl FromStr for Formula {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::parse(text)
    }
}

impl Serialize for Formula {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Formula {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::parse(&String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}
