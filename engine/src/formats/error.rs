//! What is wrong with a file, and where.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::logic::Period;

/// How many characters of the user's text an error repeats.
const EXCERPT: usize = 60;

/// The most characters in a cause, some of which are worded by other code and hold the user's text whole.
const LONGEST_CAUSE: usize = 600;

/// Why a file cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FormatError {
    /// The line, from 1.
    pub line: u64,
    /// From 1: the cell of a table's row, or the character of any other line.
    pub column: Option<usize>,
    /// What is wrong there.
    pub cause: String,
    /// The option that settles it, where the file is only ambiguous.
    pub remedy: Option<Remedy>,
}

/// One of the [`CsvOptions`](super::CsvOptions), for the command line and the page to name in their own way.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Remedy {
    /// Say what a blank cell means.
    Blank,
    /// Ignore the column with this heading.
    IgnoreColumn(String),
    /// Let a proposition with no column be unobserved.
    AllowMissing,
    /// Cut the log into rounds by its times. This period suits it.
    Period(Period),
    /// Put the rows in the order of their times.
    Sort,
    /// Say whether the day or the month comes first in a date.
    DateOrder,
    /// Say which column has the times.
    TimeColumn,
}

impl FormatError {
    pub(crate) fn new(line: u64, cause: impl ToString) -> Self {
        Self { line, column: None, cause: abridged(&cause.to_string(), LONGEST_CAUSE), remedy: None }
    }

    /// An error at the byte `offset` of `text`.
    pub(crate) fn at(text: &str, offset: usize, cause: impl ToString) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let column = before.chars().rev().take_while(|&character| character != '\n').count() + 1;
        Self::new(before.matches('\n').count() as u64 + 1, cause).in_column(column)
    }

    pub(super) fn in_column(self, column: usize) -> Self {
        Self { column: Some(column), ..self }
    }

    pub(super) fn settled_by(self, remedy: Remedy) -> Self {
        Self { remedy: Some(remedy), ..self }
    }
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.column {
            Some(column) => write!(f, "line {}, column {column}: {}", self.line, self.cause),
            None => write!(f, "line {}: {}", self.line, self.cause),
        }
    }
}

impl std::error::Error for FormatError {}

/// The user's `text` for a message: short, and on one line.
pub(crate) fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(EXCERPT).map(|c| if c.is_control() { '�' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(EXCERPT).is_some() { "…" } else { "" })
}

/// `text` in at most `most` characters and an ellipsis, which stands for its middle.
pub fn abridged(text: &str, most: usize) -> String {
    let length = text.chars().count();
    if length <= most {
        return text.to_owned();
    }
    text.chars().take(most / 2).chain(['…']).chain(text.chars().skip(length - most / 2)).collect()
}
