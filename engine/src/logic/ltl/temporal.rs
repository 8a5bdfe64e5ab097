//! The tree of a formula that may have bounds and past operators.

use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::parse::{Language, parse};
use super::{Bounds, Formula, Infix, ParseError, Prefix, tree};
use crate::logic::Period;

/// A formula of LTL with bounds and the past, as it was typed. Every [`Formula`] is one.
///
/// It is stored and sent as its text, together with the period if a bound has a unit.
///
/// ```
/// use horae_engine::logic::Temporal;
///
/// let formula = Temporal::parse_with("always(temp>28 implies eventually[:30s] {fan})", &[], Some("1s".parse()?))?;
/// assert_eq!(formula.to_string(), "G(temp > 28 -> F[0:30s] fan)");
/// assert_eq!(formula.propositions(), ["temp > 28", "fan"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Temporal {
    /// `true` or `false`.
    Constant(bool),
    /// An atomic proposition, by name. It may be a [`Comparison`](super::Comparison).
    Proposition(String),
    /// An operator and its operand.
    Unary(Prefix, Box<Temporal>),
    /// An operator, its left operand and its right one.
    Binary(Infix, Box<Temporal>, Box<Temporal>),
}

impl Temporal {
    /// Reads a formula whose bounds are in rounds.
    pub fn parse(text: &str) -> Result<Self, ParseError> {
        Self::parse_with(text, &[], None)
    }

    /// Like [`Formula::parse_with`]. A bound may have a unit if a round has a `period`.
    pub fn parse_with(text: &str, declared: &[&str], period: Option<Period>) -> Result<Self, ParseError> {
        parse(text, declared, Language::Timed(period))
    }

    /// `operator operand`
    pub fn unary(operator: impl Into<Prefix>, operand: Self) -> Self {
        Self::Unary(operator.into(), Box::new(operand))
    }

    /// `left operator right`
    pub fn binary(operator: impl Into<Infix>, left: Self, right: Self) -> Self {
        Self::Binary(operator.into(), Box::new(left), Box::new(right))
    }

    /// The same formula in plain LTL, if it has no bounds and no past operator.
    pub fn plain(&self) -> Option<Formula> {
        Some(match self {
            Self::Constant(value) => Formula::Constant(*value),
            Self::Proposition(name) => Formula::Proposition(name.clone()),
            Self::Unary(operator, operand) => Formula::unary(operator.plain()?, operand.plain()?),
            Self::Binary(operator, left, right) => Formula::binary(operator.plain()?, left.plain()?, right.plain()?),
        })
    }

    /// The names of the propositions, each once, in the order of their first occurrence.
    pub fn propositions(&self) -> Vec<&str> {
        tree::propositions(self)
    }

    /// The number of operators on the longest path from the root to a leaf.
    pub fn depth(&self) -> usize {
        tree::depth(self)
    }

    /// The period that its bounds were converted to rounds with, if one of them has a unit.
    pub fn period(&self) -> Option<Period> {
        self.bounds().find_map(Bounds::period)
    }

    /// Whether it has an operator of the past.
    pub fn has_past(&self) -> bool {
        tree::subformulas(self).any(|(formula, _)| match formula {
            Self::Unary(operator, _) => operator.is_past(),
            Self::Binary(operator, ..) => operator.is_past(),
            _ => false,
        })
    }

    /// Advice for a formula that has past operators, none of them under a future one.
    pub fn note(&self) -> Option<&'static str> {
        let note = "a formula is judged at round 1, where there is no past yet; \
                    to judge it in every round, put it under `G`, or scan it";
        (self.has_past() && !self.has_past_under_future()).then_some(note)
    }

    fn has_past_under_future(&self) -> bool {
        match self {
            Self::Constant(_) | Self::Proposition(_) => false,
            Self::Unary(operator, operand) if *operator == Prefix::Not || operator.is_past() => {
                operand.has_past_under_future()
            }
            Self::Binary(operator, left, right) if operator.is_boolean() || operator.is_past() => {
                left.has_past_under_future() || right.has_past_under_future()
            }
            _ => self.has_past(),
        }
    }

    /// The bounds of every operator that can have some.
    pub(crate) fn bounds(&self) -> impl Iterator<Item = Bounds> {
        tree::subformulas(self).filter_map(|(formula, _)| match formula {
            Self::Unary(operator, _) => operator.bounds(),
            Self::Binary(operator, ..) => operator.bounds(),
            _ => None,
        })
    }
}

impl From<&Formula> for Temporal {
    fn from(formula: &Formula) -> Self {
        match formula {
            Formula::Constant(value) => Self::Constant(*value),
            Formula::Proposition(name) => Self::Proposition(name.clone()),
            Formula::Unary(operator, operand) => Self::unary(*operator, Self::from(&**operand)),
            Formula::Binary(operator, left, right) => {
                Self::binary(*operator, Self::from(&**left), Self::from(&**right))
            }
        }
    }
}

impl FromStr for Temporal {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::parse(text)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Stored {
    Text(String),
    WithPeriod { text: String, period: Period },
}

impl Serialize for Temporal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.period() {
            Some(period) => Stored::WithPeriod { text: self.to_string(), period }.serialize(serializer),
            None => Stored::Text(self.to_string()).serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Temporal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let formula = match Stored::deserialize(deserializer)? {
            Stored::Text(text) => Self::parse(&text),
            Stored::WithPeriod { text, period } => Self::parse_with(&text, &[], Some(period)),
        };
        formula.map_err(serde::de::Error::custom)
    }
}
