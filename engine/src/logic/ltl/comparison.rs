//! A proposition that compares a column of a log with a constant, or with another column.

use std::cmp::Ordering;
use std::fmt;

use super::spelling::{is_whole_name, leading_word, quote, starts_long_symbol, unquote};

/// A proposition such as `temp > 28` or `mode == "eco"`. Its name is its text, as it displays.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// The column on the left.
    pub column: String,
    /// How the two sides must compare.
    pub operator: Comparator,
    /// What is on the right.
    pub other: Comparand,
}

/// The operator of a [`Comparison`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Comparator {
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `>`
    Greater,
    /// `>=`
    AtLeast,
    /// `==`
    Equal,
    /// `!=`
    Different,
}

/// The right side of a [`Comparison`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Comparand {
    /// A finite number.
    Number(f64),
    /// A text, written in double quotes. It is only ever equal or different.
    Text(String),
    /// Another column, written without quotes.
    Column(String),
}

/// An operator's first spelling is the one that is printed, and each comes before its own prefixes.
const SPELLINGS: [(&str, Comparator); 9] = [
    ("<=", Comparator::AtMost),
    (">=", Comparator::AtLeast),
    ("==", Comparator::Equal),
    ("!=", Comparator::Different),
    ("<", Comparator::Less),
    (">", Comparator::Greater),
    ("≤", Comparator::AtMost),
    ("≥", Comparator::AtLeast),
    ("≠", Comparator::Different),
];

impl Comparator {
    /// Whether it holds of a left side that is `ordering` to the right side.
    pub fn holds(self, ordering: Ordering) -> bool {
        match self {
            Self::Less => ordering.is_lt(),
            Self::AtMost => ordering.is_le(),
            Self::Greater => ordering.is_gt(),
            Self::AtLeast => ordering.is_ge(),
            Self::Equal => ordering.is_eq(),
            Self::Different => ordering.is_ne(),
        }
    }
}

impl Comparison {
    /// The comparison that the proposition called `name` stands for, if it stands for one.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::leading(name).map(|(comparison, _)| comparison).filter(|comparison| comparison.to_string() == name)
    }

    /// The comparison that `text` starts with, and what follows it.
    pub(super) fn leading(text: &str) -> Option<(Self, &str)> {
        let (column, rest) = unquote(text).filter(|(name, _)| !name.is_empty()).or_else(|| column(text))?;
        let rest = Some(rest.trim_start()).filter(|rest| !starts_long_symbol(rest))?;
        let (operator, rest) =
            SPELLINGS.iter().find_map(|&(spelling, operator)| Some((operator, rest.strip_prefix(spelling)?)))?;
        let (other, rest) = comparand(rest.trim_start())?;
        let is_order = !matches!(operator, Comparator::Equal | Comparator::Different);
        (!(is_order && matches!(other, Comparand::Text(_)))).then_some((Self { column, operator, other }, rest))
    }
}

fn column(text: &str) -> Option<(String, &str)> {
    let word = leading_word(text);
    is_whole_name(word).then(|| (word.to_owned(), &text[word.len()..]))
}

fn comparand(text: &str) -> Option<(Comparand, &str)> {
    if let Some((text, rest)) = unquote(text) {
        return Some((Comparand::Text(text), rest));
    }
    number(text).or_else(|| column(text).map(|(name, rest)| (Comparand::Column(name), rest)))
}

fn number(text: &str) -> Option<(Comparand, &str)> {
    let signed_word = |from: usize| {
        let digits = from + usize::from(text[from..].starts_with(['-', '+']));
        digits + leading_word(&text[digits..]).len()
    };
    let mut end = signed_word(0);
    if text[..end].ends_with(['e', 'E']) {
        end = signed_word(end);
    }
    let number = text[..end].parse::<f64>().ok().filter(|number| number.is_finite())?;
    // Adding zero turns -0 into 0.
    Some((Comparand::Number(number + 0.0), &text[end..]))
}

impl fmt::Display for Comparator {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(SPELLINGS.iter().find(|(_, operator)| operator == self).map_or("", |(spelling, _)| spelling))
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let column = if is_whole_name(&self.column) { self.column.clone() } else { quote(&self.column) };
        write!(out, "{column} {} ", self.operator)?;
        match &self.other {
            Comparand::Number(number) => write!(out, "{number}"),
            Comparand::Text(text) => out.write_str(&quote(text)),
            Comparand::Column(name) => out.write_str(name),
        }
    }
}
