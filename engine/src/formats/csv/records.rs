//! The records of a table, and the empty rows between them.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::Read;

use super::cells::Cells;
use super::{MAX_COLUMNS, SAMPLE_BYTES, Sample};
use crate::formats::lines::MAX_LINE;
use crate::formats::{FormatError, Lines};
use crate::model::Ticks;

const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];

/// Finds the time of a row from its line and its cells.
pub(in crate::formats) type TimeOf<'a> =
    dyn FnMut(u64, &mut dyn Iterator<Item = Cow<'_, str>>) -> Result<Ticks, FormatError> + 'a;

/// Where a record starts, and what was passed over right above it.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub line: u64,
    /// Lines with no filled cell, and those of them that have separators or quotes.
    pub blank_lines: Gap,
    pub empty_rows: Gap,
}

/// Some lines: the first, and how many.
#[derive(Clone, Copy, Default)]
pub(super) struct Gap {
    pub line: u64,
    pub count: u64,
}

impl Gap {
    fn add(&mut self, line: u64) {
        *self = Self { line: if self.count == 0 { line } else { self.line }, count: self.count + 1 };
    }
}

/// The records that have a filled cell.
pub(in crate::formats) struct Records<R> {
    lines: Lines<R>,
    /// Unknown until the header or a `sep=` line tells it.
    pub(super) separator: Option<char>,
    /// An error can only be its last.
    ahead: VecDeque<Result<(Place, String), FormatError>>,
}

impl<R: Read> Records<R> {
    pub(super) fn new(lines: Lines<R>) -> Self {
        Self { lines, separator: None, ahead: VecDeque::new() }
    }

    /// Puts the next record in `record`.
    pub(super) fn read(&mut self, record: &mut String) -> Result<Option<Place>, FormatError> {
        let Some((place, text)) = self.ahead.pop_front().transpose()? else { return self.parse(record) };
        *record = text;
        Ok(Some(place))
    }

    /// The same, and gives only its line.
    pub fn read_line(&mut self, record: &mut String) -> Result<Option<u64>, FormatError> {
        Ok(self.read(record)?.map(|place| place.line))
    }

    /// Reads all the records, and puts them back in the order of their times.
    pub fn sort_by(&mut self, time_of: &mut TimeOf<'_>) -> Result<(), FormatError> {
        let (mut all, mut record) = (Vec::new(), String::new());
        while let Some(line) = self.read_line(&mut record)? {
            all.push((time_of(line, &mut self.cells(&record))?, Place { line, ..Place::default() }, record.clone()));
        }
        all.sort_by_key(|&(time, ..)| time);
        self.put_back(all.into_iter().map(|(_, place, record)| (place, record)));
        Ok(())
    }

    /// Makes `records` the next to be read.
    pub(super) fn put_back(&mut self, records: impl IntoIterator<Item = (Place, String)>) {
        self.ahead.extend(records.into_iter().map(Ok));
    }

    /// What the next records hold, up to `rows` of them. They stay to be read.
    pub fn sample(&mut self, rows: usize) -> Sample {
        let (mut bytes, mut record) = (0, String::new());
        while self.ahead.len() < rows
            && bytes < SAMPLE_BYTES
            && let Some(place) = self.parse(&mut record).transpose()
        {
            bytes += if place.is_ok() { record.len() } else { SAMPLE_BYTES };
            self.ahead.push_back(place.map(|place| (place, record.clone())));
        }
        let mut sample = Sample::default();
        for (_, record) in self.ahead.iter().take(rows).flatten() {
            self.cells(record).take(MAX_COLUMNS).enumerate().for_each(|(position, cell)| sample.add(position, &cell));
        }
        sample
    }

    fn parse(&mut self, record: &mut String) -> Result<Option<Place>, FormatError> {
        let mut place = Place::default();
        loop {
            record.clear();
            if !self.lines.append_to(record)? {
                return Ok(None);
            }
            place.line = self.lines.number();
            let mut open = record.contains('"') && self.cells(record).ends_in_quotes();
            while open {
                let start = record.len();
                record.push('\n');
                if record.len() > MAX_LINE || !self.lines.append_to(record)? {
                    return Err(FormatError::new(place.line, "a quote opens on this line and is never closed"));
                }
                // The new line alone tells, read as if its cell had opened there.
                open = Cells::new(&format!("\"{}", &record[start..]), self.separator_of(&record[start..]))
                    .ends_in_quotes();
            }
            if self.cells(record).any(|cell| !cell.is_empty()) {
                return Ok(Some(place));
            }
            place.blank_lines.add(place.line);
            if record.contains(['"', self.separator_of(record)]) {
                place.empty_rows.add(place.line);
            }
        }
    }

    pub fn cells<'a>(&self, record: &'a str) -> Cells<'a> {
        Cells::new(record, self.separator_of(record))
    }

    /// Where it is not known yet, the one that makes the most cells; a comma wins a tie.
    pub(super) fn separator_of(&self, record: &str) -> char {
        let cells = |&separator: &char| Cells::new(record, separator).count();
        self.separator.or_else(|| SEPARATORS.into_iter().rev().max_by_key(cells)).unwrap_or(',')
    }
}
