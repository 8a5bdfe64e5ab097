//! Syntax errors: where, what was found, what was expected.

use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};

/// How many characters of the source a rendering shows on each side of the error's start.
const CONTEXT: usize = 60;

/// Why a text is not a formula.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ParseError {
    /// The offending bytes of the text; empty at its end.
    pub span: Range<usize>,
    /// The line where the span starts, from 1.
    pub line: usize,
    /// The character of that line where the span starts, from 1.
    pub column: usize,
    /// What is there, as in "`)`" or "the end of the formula".
    pub found: String,
    /// What should have been there.
    pub expected: String,
    /// How to mend it, when it looks like a usual slip.
    pub hint: Option<String>,
}

impl ParseError {
    pub(super) fn new(text: &str, span: Range<usize>, expected: impl Into<String>) -> Self {
        let before = &text[..span.start];
        let found = match &text[span.clone()] {
            "" => "the end of the formula".to_owned(),
            found => format!("`{}`", excerpt(found).collect::<String>()),
        };
        Self {
            line: before.matches('\n').count() + 1,
            column: before.chars().rev().take_while(|&c| c != '\n').count() + 1,
            span,
            found,
            expected: expected.into(),
            hint: None,
        }
    }

    pub(super) fn with_hint(mut self, hint: Option<&str>) -> Self {
        self.hint = hint.map(str::to_owned);
        self
    }

    /// The error without its place or hint: "expected …, found …".
    pub fn message(&self) -> String {
        format!("expected {}, found {}", self.expected, self.found)
    }

    /// For a terminal: the error, then its line of `text` with carets under the span.
    pub fn render(&self, text: &str) -> String {
        let line = text.split('\n').nth(self.line.saturating_sub(1));
        let line: Vec<char> = line.unwrap_or("").chars().map(printable).collect();
        let start = self.column.saturating_sub(1).min(line.len());
        let (from, to) = (start.saturating_sub(CONTEXT), line.len().min(start + CONTEXT));
        let shown: String = line[from..to].iter().collect();
        let lead = if from > 0 { "…" } else { "" };
        let tail = if to < line.len() { "…" } else { "" };
        let indent = " ".repeat(lead.chars().count() + start - from);
        let width = text.get(self.span.clone()).map_or(0, |s| s.chars().count());
        let carets = "^".repeat(width.min(to - start).max(1));
        format!("{self}\n  {lead}{shown}{tail}\n  {indent}{carets}")
    }
}

fn excerpt(text: &str) -> impl Iterator<Item = char> {
    let cut = text.chars().nth(CONTEXT).map(|_| '…');
    text.chars().take(CONTEXT).map(printable).chain(cut)
}

/// One column for each character, and nothing that a terminal would obey.
fn printable(character: char) -> char {
    match character {
        _ if character.is_whitespace() => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.line > 1 {
            write!(out, "line {}, ", self.line)?;
        }
        write!(out, "column {}: {}", self.column, self.message())?;
        match &self.hint {
            Some(hint) => write!(out, " ({hint})"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for ParseError {}
