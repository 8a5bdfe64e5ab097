//! Traces in DecentMon's notation, `{a|b| } ; { | |c}`: a round in braces, and the true
//! propositions of each component between bars.

mod groups;

use std::collections::VecDeque;
use std::io::{self, Read, Write};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::csv::MAX_COLUMNS;
use super::error::quoted;
use super::{FormatError, Lines};
use crate::model::{Event, System};
pub(super) use groups::Groups;

/// The notation has no header, so this many rounds may be read to learn its names.
const LOOK_AHEAD: usize = 10_000;

/// The most bytes of names in the rounds that are read ahead.
const LOOK_AHEAD_BYTES: usize = 8 << 20;

/// A round, as written.
pub(super) struct Round {
    pub line: u64,
    column: usize,
    /// What is between its braces.
    text: String,
}

/// A proposition that is true in a round.
struct Mention<'a> {
    name: &'a str,
    group: usize,
    /// In bytes, from the opening brace.
    offset: usize,
}

impl Round {
    fn groups(&self) -> usize {
        self.text.split('|').count()
    }

    fn mentions(&self) -> impl Iterator<Item = Mention<'_>> {
        self.text.split('|').enumerate().flat_map(move |(group, text)| {
            let names = text.split(is_between_names).filter(|name| !name.is_empty());
            names.map(move |name| Mention { name, group, offset: name.as_ptr().addr() - self.text.as_ptr().addr() })
        })
    }

    fn error(&self, mention: Option<&Mention>, cause: String) -> FormatError {
        let offset = mention.map_or(0, |mention| 1 + self.text[..mention.offset].chars().count());
        FormatError::new(self.line, cause).in_column(self.column + offset)
    }
}

fn is_between_names(character: char) -> bool {
    character == ',' || character.is_whitespace()
}

pub(super) struct Rounds<R> {
    lines: Lines<R>,
    text: String,
    /// Where the unread part of `text` starts: in bytes, and as a column.
    offset: usize,
    column: usize,
    /// An error can only be its last.
    ahead: VecDeque<Result<Round, FormatError>>,
}

impl<R: Read> Rounds<R> {
    pub fn new(lines: Lines<R>) -> Self {
        Self { lines, text: String::new(), offset: 0, column: 1, ahead: VecDeque::new() }
    }

    pub fn read(&mut self) -> Result<Option<Round>, FormatError> {
        self.ahead.pop_front().map_or_else(|| self.parse(), |round| round.map(Some))
    }

    /// The names in the first rounds.
    pub fn names_ahead(&mut self) -> Vec<String> {
        let mentions = self.look_ahead().iter().flatten().flat_map(Round::mentions);
        let names: IndexSet<_, FxBuildHasher> = mentions.map(|mention| mention.name).collect();
        names.into_iter().take(MAX_COLUMNS).map(str::to_owned).collect()
    }

    fn look_ahead(&mut self) -> &VecDeque<Result<Round, FormatError>> {
        let (mut bytes, mut more) = (0, self.ahead.is_empty());
        while more && let Some(round) = self.parse().transpose() {
            bytes += round.as_ref().map_or(LOOK_AHEAD_BYTES, |round| round.text.len());
            self.ahead.push_back(round);
            more = bytes < LOOK_AHEAD_BYTES && self.ahead.len() < LOOK_AHEAD;
        }
        &self.ahead
    }

    fn parse(&mut self) -> Result<Option<Round>, FormatError> {
        loop {
            let rest = &self.text[self.offset..];
            if let Some(start) = rest.find(|character: char| character != ';' && !character.is_whitespace()) {
                self.advance(start);
                break;
            }
            self.text.clear();
            (self.offset, self.column) = (0, 1);
            if !self.lines.append_to(&mut self.text)? {
                return Ok(None);
            }
        }
        let (rest, line, column) = (&self.text[self.offset..], self.lines.number(), self.column);
        let fail = |cause: String| FormatError::new(line, cause).in_column(column);
        let inside = rest.strip_prefix('{');
        let inside = inside.ok_or_else(|| fail(format!("expected a round in braces, found {}", quoted(rest))))?;
        if inside.trim_start().starts_with('"') {
            return Err(fail("this round is JSON, so the first round must be too, and have a key".to_owned()));
        }
        let end = inside.find(['{', '}', ';']).filter(|&end| inside[end..].starts_with('}'));
        let end = end.ok_or_else(|| fail("this round has no closing brace on its line".to_owned()))?;
        let text = inside[..end].to_owned();
        self.advance(end + 2);
        Ok(Some(Round { line, column, text }))
    }

    fn advance(&mut self, bytes: usize) {
        self.column += self.text[self.offset..][..bytes].chars().count();
        self.offset += bytes;
    }
}

pub(super) fn write(system: &System, events: impl IntoIterator<Item = Event>, mut out: impl Write) -> io::Result<()> {
    let refuse = |what: String| io::Error::other(format!("DecentMon's notation cannot say {what}; write CSV"));
    let is_reserved = |character| is_between_names(character) || "{}|;\"".contains(character);
    if let Some(name) = system.proposition_names().into_iter().find(|name| name.contains(is_reserved)) {
        return Err(refuse(format!("the name {}", quoted(name))));
    }
    for (round, event) in (1_u64..).zip(events) {
        if let Some(id) = system.propositions().find(|&id| event.get(id).is_none()) {
            let name = quoted(system.proposition_name(id));
            return Err(refuse(format!("that {name} is unobserved in round {round}")));
        }
        let group = |component| {
            let holding = system.observed_by(component).iter().filter(|&id| event.get(id) == Some(true));
            let names: Vec<_> = holding.map(|id| system.proposition_name(id)).collect();
            if names.is_empty() { " ".to_owned() } else { names.join(",") }
        };
        let groups: Vec<_> = system.components().map(group).collect();
        write!(out, "{}{{{}}}", if round == 1 { "" } else { " ;\n" }, groups.join("|"))?;
    }
    writeln!(out)?;
    out.flush()
}
