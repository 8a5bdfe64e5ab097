//! Traces in JSON: an object a round, on a line each or in an array. It is a table whose header is the first
//! object's keys.

mod items;
mod round;

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::{self, Read, Write};

use rustc_hash::FxHashMap;

use super::csv::{Header, MAX_COLUMNS, SAMPLE_BYTES, Sample, TimeOf, alike, cell_value, readings};
use super::error::quoted;
use super::{CsvOptions, FormatError, Lines, Remedy};
use crate::model::{Event, System};
use items::Items;
pub(super) use items::Layout;
pub use round::json_cells;
use round::{Cell, Entries};

/// A line's number, and its cells in the order of the header.
type Row = (u64, Vec<Option<Cell>>);

pub(super) struct Objects<R> {
    items: Items<R>,
    /// An error can only be its last.
    ahead: VecDeque<Result<(u64, Entries), FormatError>>,
    pub header: Header,
    positions: FxHashMap<String, usize>,
    read: Vec<String>,
    options: CsvOptions,
}

impl<R: Read> Objects<R> {
    /// None if there is no round.
    pub fn open(lines: Lines<R>, layout: Layout) -> Result<Option<Self>, FormatError> {
        let mut items = Items::new(lines, layout);
        let Some((line, first)) = items.read()? else { return Ok(None) };
        let headings = first.iter().map(|(key, _)| key.clone()).collect();
        let header = Header { line, headings, is_keyed: true, ..Header::default() };
        let (ahead, positions) = ([Ok((line, first))].into(), FxHashMap::default());
        Ok(Some(Self { items, ahead, header, positions, read: Vec::new(), options: CsvOptions::default() }))
    }

    /// Settles the header, and samples up to `rounds` rounds. The first may lack a key of remarks and, where blanks
    /// have a meaning, a proposition that is `read`.
    pub fn expect(&mut self, read: &[String], options: &CsvOptions, rounds: usize) -> Sample {
        (self.read, self.options) = (read.to_vec(), options.clone());
        self.look_ahead(rounds);
        let headings = &mut self.header.headings;
        for name in read.iter().filter(|_| options.blank.is_some()) {
            if !headings.iter().flat_map(|heading| readings(heading)).any(|(_, other)| alike(other, name)) {
                let mut keys = self.ahead.iter().flatten().flat_map(|(_, entries)| entries).map(|(key, _)| key);
                headings.push(keys.find(|key| names_any(key, std::slice::from_ref(name))).unwrap_or(name).clone());
            }
        }
        self.positions = headings.iter().cloned().zip(0..).collect();
        let mut sample = Sample::default();
        for (key, cell) in self.ahead.iter().take(rounds).flatten().flat_map(|(_, entries)| entries) {
            let is_new = !self.positions.contains_key(key) && headings.len() < MAX_COLUMNS;
            if is_new && cell_value(cell).is_none() && !names_any(key, read) {
                self.positions.insert(key.clone(), headings.len());
                headings.push(key.clone());
            }
            if let Some(&position) = self.positions.get(key) {
                sample.add(position, cell);
            }
        }
        sample
    }

    fn look_ahead(&mut self, rounds: usize) {
        let mut bytes = 0;
        while self.ahead.len() < rounds
            && bytes < SAMPLE_BYTES
            && let Some(round) = self.items.read().transpose()
        {
            let size = |(key, cell): &(String, Cell)| size_of::<(String, Cell)>() + key.len() + cell.len();
            bytes += round.as_ref().map_or(SAMPLE_BYTES, |(_, entries)| entries.iter().map(size).sum());
            self.ahead.push_back(round);
        }
    }

    fn next_entries(&mut self) -> Result<Option<(u64, Entries)>, FormatError> {
        self.ahead.pop_front().map_or_else(|| self.items.read(), |round| round.map(Some))
    }

    /// Reads all the objects, and puts them back in the order of their times.
    pub fn sort_by(&mut self, time_of: &mut TimeOf<'_>) -> Result<(), FormatError> {
        let mut all = Vec::new();
        while let Some((line, entries)) = self.next_entries()? {
            let cell = |heading| Cow::from(entries.iter().find(|(key, _)| key == heading).map_or("", |it| &*it.1));
            let time = time_of(line, &mut self.header.headings.iter().map(cell))?;
            all.push((time, line, entries));
        }
        all.sort_by_key(|&(time, ..)| time);
        self.ahead.extend(all.into_iter().map(|(_, line, entries)| Ok((line, entries))));
        Ok(())
    }

    /// The next row of a log, where any key may be new. It then joins the header.
    pub fn read_any_keys(&mut self) -> Result<Option<Row>, FormatError> {
        let Some((line, entries)) = self.next_entries()? else { return Ok(None) };
        let headings = &mut self.header.headings;
        if entries.iter().map(|(key, _)| key).eq(headings.iter()) && !self.positions.is_empty() {
            return Ok(Some((line, entries.into_iter().map(|(_, cell)| Some(cell)).collect())));
        }
        if self.positions.is_empty() {
            self.positions = headings.iter().cloned().zip(0..).collect();
        }
        for (key, _) in &entries {
            if !self.positions.contains_key(key) {
                self.positions.insert(key.clone(), headings.len());
                headings.push(key.clone());
            }
        }
        if headings.len() > MAX_COLUMNS {
            return Err(FormatError::new(
                line,
                format!("the log has more than {MAX_COLUMNS} keys, which is the limit"),
            ));
        }
        self.row(line, entries)
    }

    pub fn read(&mut self) -> Result<Option<Row>, FormatError> {
        self.next_entries()?.map_or(Ok(None), |(line, entries)| self.row(line, entries))
    }

    fn row(&self, line: u64, entries: Entries) -> Result<Option<Row>, FormatError> {
        let mut cells = vec![None; self.header.headings.len()];
        for (key, cell) in entries {
            let Some(&position) = self.positions.get(&key) else {
                if self.options.ignores(&key) {
                    continue;
                }
                let cause = format!("the key {} is not in the first round, which must have them all", quoted(&key));
                let remedy = match names_any(&key, &self.read) {
                    true => self.options.blank.is_none().then_some(Remedy::Blank),
                    false => Some(Remedy::IgnoreColumn(key)),
                };
                return Err(FormatError { remedy, ..FormatError::new(line, cause) });
            };
            if cells[position].replace(cell).is_some() {
                return Err(FormatError::new(line, format!("this round has the key {} twice", quoted(&key))));
            }
        }
        Ok(Some((line, cells)))
    }
}

fn names_any(key: &str, names: &[String]) -> bool {
    readings(key).any(|(_, name)| names.iter().any(|other| alike(other, name)))
}

pub(super) fn write(system: &System, events: impl IntoIterator<Item = Event>, mut out: impl Write) -> io::Result<()> {
    let key = |id| format!("{}.{}", system.component_name(system.owner(id)), system.proposition_name(id));
    let keys = system.propositions().map(|id| serde_json::to_string(&key(id))).collect::<Result<Vec<_>, _>>()?;
    for (round, event) in (1_u64..).zip(events) {
        write!(out, "{{\"round\":{round}")?;
        for (id, key) in system.propositions().zip(&keys) {
            write!(out, ",{key}:{}", event.get(id).map_or("null", |holds| if holds { "true" } else { "false" }))?;
        }
        writeln!(out, "}}")?;
    }
    out.flush()
}
