//! Linear temporal logic: the syntax trees, plain and timed, with their parser and printer.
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
mod bounds;
mod comparison;
mod error;
mod hint;
mod lex;
mod operators;
mod parse;
mod print;
mod spelling;
mod temporal;
#[cfg(test)]
mod tests;
mod tree;

use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub use bounds::Bounds;
pub use comparison::{Comparand, Comparator, Comparison};
pub use error::ParseError;
pub use operators::{Infix, Prefix};
pub use print::{Symbol, Token};
pub use temporal::Temporal;

/// An LTL formula as it was typed: nothing is rewritten, since choreography splits this very tree.
///
/// It is stored and sent as its text. One with bounds or past operators is a [`Temporal`].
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

    /// Reads a formula in the syntax of Spot or Spin, in Unicode or with words such as `and` and `always`.
    pub fn parse(text: &str) -> Result<Self, ParseError> {
        Self::parse_with(text, &[])
    }

    /// Like [`parse`](Self::parse), where a `declared` name such as `Fire` is not read as `F ire`.
    pub fn parse_with(text: &str, declared: &[&str]) -> Result<Self, ParseError> {
        let formula = parse::parse(text, declared, parse::Language::Plain)?;
        Ok(formula.plain().expect("the parser has refused every other operator"))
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
        tree::propositions(self)
    }

    /// The number of operators on the longest path from the root to a leaf.
    pub fn depth(&self) -> usize {
        tree::depth(self)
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
