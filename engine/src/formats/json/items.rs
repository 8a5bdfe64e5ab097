//! Finds the rounds of a JSON text, one at a time, so that an array of any length takes bounded memory.

use std::io::Read;

use super::round::{Entries, NOT_AN_OBJECT, Strings, json_cells};
use crate::formats::lines::MAX_LINE;
use crate::formats::{FormatError, Lines};

/// How the rounds are set out.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::formats) enum Layout {
    /// One on each line.
    Lines,
    /// One after the other, each over several lines, as `jq` prints them.
    Indented,
    Array,
}

impl Layout {
    /// That of a text with this `first` line, if it is JSON.
    pub fn of(first: &str) -> Option<Self> {
        let after = |opening| first.trim_start().strip_prefix(opening).map(str::trim);
        match (after('{'), after('[')) {
            (Some(""), _) => Some(Self::Indented),
            (Some(inside), _) if inside.starts_with('"') => Some(Self::Lines),
            (_, Some(inside)) if matches!(inside, "" | "]") || inside.starts_with(['{', '[']) => Some(Self::Array),
            _ => None,
        }
    }
}

/// What was last read of an array.
#[derive(Clone, Copy, PartialEq)]
enum After {
    Nothing,
    BracketOrComma,
    Round,
    End,
}

pub(super) struct Items<R> {
    lines: Lines<R>,
    layout: Layout,
    after: After,
    /// A line or a piece of one, and how many of its bytes have been read.
    text: String,
    offset: usize,
    /// The place of the last character read.
    line: u64,
    column: usize,
}

impl<R: Read> Items<R> {
    pub fn new(lines: Lines<R>, layout: Layout) -> Self {
        Self { lines, layout, after: After::Nothing, text: String::new(), offset: 0, line: 0, column: 0 }
    }

    /// The next round, and the line where it starts.
    pub fn read(&mut self) -> Result<Option<(u64, Entries)>, FormatError> {
        if self.layout == Layout::Lines {
            return self.next_line();
        }
        while let Some(character) = self.next_character()? {
            self.after = match (character, self.after) {
                _ if character.is_whitespace() => continue,
                ('{', _) if self.layout == Layout::Indented => return self.object().map(Some),
                _ if self.layout == Layout::Indented => return Err(self.error(NOT_AN_OBJECT)),
                ('{', After::BracketOrComma) => return self.object().map(Some),
                ('[', After::Nothing) | (',', After::Round) => After::BracketOrComma,
                (']', After::BracketOrComma | After::Round) => After::End,
                (_, After::Round) => return Err(self.error("expected `,` or `]` after a round")),
                (_, After::End) => return Err(self.error("there is more text after the array of rounds")),
                _ => return Err(self.error(NOT_AN_OBJECT)),
            };
        }
        if self.layout == Layout::Array && self.after != After::End {
            return Err(FormatError::new(self.line, "the file ends before the `]` that closes its array"));
        }
        Ok(None)
    }

    fn next_line(&mut self) -> Result<Option<(u64, Entries)>, FormatError> {
        self.text.clear();
        while self.text.trim().is_empty() {
            self.text.clear();
            if !self.lines.append_to(&mut self.text)? {
                return Ok(None);
            }
        }
        let line = self.lines.number();
        Ok(Some((line, json_cells(&self.text).map_err(|error| FormatError { line, ..error })?)))
    }

    /// The object whose opening brace has just been read.
    fn object(&mut self) -> Result<(u64, Entries), FormatError> {
        let (line, before) = (self.line, self.column - 1);
        let (mut text, mut strings, mut depth) = (String::from("{"), Strings::default(), 1);
        while depth > 0 {
            let unclosed = || FormatError::new(line, "a round opens on this line and is never closed");
            let character = self.next_character()?.ok_or_else(unclosed)?;
            text.push(character);
            if strings.is_outside(character) {
                depth += i32::from(character == '{') - i32::from(character == '}');
            }
            if text.len() > MAX_LINE {
                return Err(FormatError::new(line, "this round is longer than 1 MB, which is the limit"));
            }
        }
        self.after = After::Round;
        let placed = |error: FormatError| FormatError {
            line: line + error.line - 1,
            column: error.column.map(|column| if error.line == 1 { before + column } else { column }),
            ..error
        };
        Ok((line, json_cells(&text).map_err(placed)?))
    }

    fn next_character(&mut self) -> Result<Option<char>, FormatError> {
        if self.offset == self.text.len() {
            self.text.clear();
            self.offset = 0;
            if !self.lines.append_to(&mut self.text)? {
                return Ok(None);
            }
            if self.lines.number() != self.line {
                (self.line, self.column) = (self.lines.number(), 0);
            }
            if !self.lines.is_cut() {
                self.text.push('\n');
            }
        }
        let character = self.text[self.offset..].chars().next();
        self.offset += character.map_or(0, char::len_utf8);
        self.column += 1;
        Ok(character)
    }

    fn error(&self, cause: &str) -> FormatError {
        FormatError::new(self.line, cause).in_column(self.column)
    }
}
