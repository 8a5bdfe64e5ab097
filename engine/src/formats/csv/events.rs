//! The rows of a table, as a stream of events.

use std::io::Read;

use super::cells::{value, whole_number};
use super::columns::Column;
use super::{Blank, CsvTable};
use crate::formats::error::quoted;
use crate::formats::{FormatError, Remedy};
use crate::model::{Event, System, Trace};
use crate::workloads::{MAX_ROUNDS, TraceTooLong};

/// The events of a table, read in constant memory. It ends at its first error.
pub struct CsvEvents<R> {
    table: CsvTable<R>,
    system: System,
    columns: Vec<Column>,
    record: String,
    line: u64,
    previous: Option<Event>,
    /// The last number in the `round` column.
    numbered: Option<u64>,
    failed: bool,
}

impl<R: Read> CsvEvents<R> {
    pub(super) fn new(table: CsvTable<R>, system: System, columns: Vec<Column>) -> Self {
        Self { table, system, columns, record: String::new(), line: 0, previous: None, numbered: None, failed: false }
    }

    /// The system that the events are over.
    pub fn system(&self) -> &System {
        &self.system
    }

    /// All the remaining events, up to [`MAX_ROUNDS`].
    pub fn into_trace(mut self) -> Result<Trace, FormatError> {
        let trace = self.by_ref().take(MAX_ROUNDS).collect::<Result<_, _>>()?;
        if self.next().is_none() { Ok(trace) } else { Err(FormatError::new(self.line, TraceTooLong)) }
    }

    fn read(&mut self) -> Result<Option<Event>, FormatError> {
        let Some(line) = self.table.records.read(&mut self.record)? else { return Ok(None) };
        self.line = line;
        let (mut event, mut numbered) = (Event::default(), None);
        let mut cells = self.table.records.cells(&self.record);
        for (position, column) in self.columns.iter().enumerate() {
            let cell = cells.next();
            match *column {
                Column::Proposition(id) => {
                    let previous = self.previous.map(|previous| previous.get(id));
                    event.set(id, self.value(cell.as_deref(), previous, position)?);
                }
                Column::Round => numbered = Some(self.round(&cell.unwrap_or_default(), position)?),
                Column::Nameless => self.expect_blank(&cell.unwrap_or_default(), position)?,
                Column::Ignored => {}
            }
        }
        for (position, cell) in (self.columns.len()..).zip(cells) {
            self.expect_blank(&cell, position)?;
        }
        (self.previous, self.numbered) = (Some(event), numbered);
        Ok(self.previous)
    }

    fn value(
        &self,
        cell: Option<&str>,
        previous: Option<Option<bool>>,
        position: usize,
    ) -> Result<Option<bool>, FormatError> {
        let heading = || quoted(&self.table.header.headings[position]);
        if let Some(cell) = cell.filter(|cell| !cell.is_empty()) {
            return value(cell).ok_or_else(|| {
                let cause =
                    format!("{} is not a value for {}; write 1, 0, or ? for unobserved", quoted(cell), heading());
                self.error(position, cause).settled_by(self.ignoring(position))
            });
        }
        let cause = match (self.table.options.blank, previous) {
            (Some(Blank::False), _) => return Ok(Some(false)),
            (Some(Blank::Unobserved), _) => return Ok(None),
            (Some(Blank::Previous), Some(previous)) => return Ok(previous),
            (Some(Blank::Previous), None) => format!("the cell for {} is blank, and has no row above it", heading()),
            (None, _) if cell.is_none() => format!("the row ends before its cell for {}", heading()),
            (None, _) => format!("the cell for {} is blank", heading()),
        };
        Err(self.error(position, cause).settled_by(Remedy::Blank))
    }

    /// Rows may be numbered from 0 or from 1; the first is round 1 either way.
    fn round(&self, cell: &str, position: usize) -> Result<u64, FormatError> {
        let expected = self.numbered.map_or(1, |last| last + 1);
        let number =
            whole_number(cell).or_else(|| cell.replace([',', '.', ' ', '\u{A0}', '\u{202F}'], "").parse().ok());
        number.filter(|&number| number == expected || (number, self.numbered) == (0, None)).ok_or_else(|| {
            let found = if cell.is_empty() { "a blank cell".to_owned() } else { quoted(cell) };
            let cause = format!("expected round {expected}, found {found}; rounds must follow each other with no gap");
            self.error(position, cause).settled_by(self.ignoring(position))
        })
    }

    fn expect_blank(&self, cell: &str, position: usize) -> Result<(), FormatError> {
        if cell.is_empty() { Ok(()) } else { Err(self.error(position, format!("{} has no heading", quoted(cell)))) }
    }

    fn ignoring(&self, position: usize) -> Remedy {
        Remedy::IgnoreColumn(self.table.header.headings[position].clone())
    }

    fn error(&self, position: usize, cause: String) -> FormatError {
        FormatError::new(self.line, cause).in_column(position + 1)
    }
}

impl<R: Read> Iterator for CsvEvents<R> {
    type Item = Result<Event, FormatError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed {
            return None;
        }
        self.read().inspect_err(|_| self.failed = true).transpose()
    }
}
