//! From the cells of a row to an event.

use std::borrow::Cow;

use super::cells::{Cells, cell_round, cell_value};
use super::columns::{self, Assignment, Column};
use super::records::{Gap, Place};
use super::{Blank, CsvOptions, Header, Sample};
use crate::formats::error::quoted;
use crate::formats::log::Spacing;
use crate::formats::{FormatError, Remedy};
use crate::logic::{Comparison, IdSet};
use crate::model::{Event, Probes, PropositionId, System};

/// Decodes the rows of a table, in order.
pub(in crate::formats) struct Rows {
    header: Header,
    options: CsvOptions,
    columns: Vec<Column>,
    /// The propositions that the specification reads.
    read: IdSet<PropositionId>,
    line: u64,
    previous: Option<Event>,
    /// The last number in the `round` column.
    numbered: Option<u64>,
    /// What computes the comparisons, if there are any.
    pub comparisons: Option<Box<Probes>>,
    /// The headings of the columns that hold no values, and that nothing reads.
    pub passed_over: Vec<String>,
    pub spacing: Option<Box<Spacing>>,
}

impl Rows {
    /// Each of the propositions `read` must have a column. Columns that `system` lacks are added to it.
    pub fn new(
        mut header: Header,
        sample: &Sample,
        read: &[String],
        system: Option<&System>,
        options: CsvOptions,
    ) -> Result<(System, Self), FormatError> {
        header.keep_hash_of(read, system);
        let assignment = columns::assign(&header, sample, read, system, &options)?;
        let (passed_over, mut probes) = (assignment.passed_over(&header), assignment.probes(&header, read));
        let Assignment { system, columns, .. } = assignment;
        let is_computed = |&id: &PropositionId| {
            Comparison::from_name(system.proposition_name(id)).is_some()
                && !columns.iter().any(|column| matches!(*column, Column::Proposition(other) if other == id))
        };
        let computed = probes.keep(system.propositions().filter(is_computed).collect());
        let comparisons = (!computed.is_empty()).then(|| Box::new(probes));
        let read = read.iter().filter_map(|name| system.find_proposition(name)).collect();
        let (line, previous, numbered, spacing) = (0, None, None, None);
        Ok((
            system,
            Self { header, options, columns, read, line, previous, numbered, comparisons, passed_over, spacing },
        ))
    }

    /// Checks the order and the spacing of the rows' times, if they have any.
    pub fn watching_times(self) -> Self {
        let is_label = |it: &Spacing| !matches!(self.columns[it.column()], Column::Proposition(_));
        Self { spacing: Spacing::of(&self.header, &self.options).filter(is_label).map(Box::new), ..self }
    }

    /// Ignores the columns of all but `wanted`, and returns the propositions that are left.
    pub fn keep(&mut self, wanted: IdSet<PropositionId>) -> IdSet<PropositionId> {
        let mut kept = self.comparisons.as_mut().map(|it| it.keep(wanted)).unwrap_or_default();
        for column in &mut self.columns {
            match *column {
                Column::Proposition(id) if wanted.contains(id) => kept.set(id, true),
                Column::Proposition(_) => *column = Column::Ignored,
                _ => {}
            }
        }
        kept
    }

    /// The event of the row on `line`. A cell is `None` where the row lacks it.
    pub fn decode<'a>(
        &mut self,
        line: u64,
        mut cells: impl Iterator<Item = Option<Cow<'a, str>>>,
    ) -> Result<Event, FormatError> {
        self.line = line;
        let (mut event, mut numbered) = (Event::default(), None);
        for position in 0..self.columns.len() {
            let cell = cells.next().flatten();
            if let Some(spacing) = &mut self.spacing {
                spacing.see(position, cell.as_deref().unwrap_or_default());
            }
            if self.comparisons.as_ref().is_some_and(|it| it.propositions_of(position).next().is_some()) {
                self.compare(cell.as_deref(), position)?;
            }
            match self.columns[position] {
                Column::Proposition(id) => {
                    let previous = self.previous.map(|previous| previous.get(id));
                    event.set(id, self.value(cell.as_deref(), previous, position)?);
                }
                Column::Round => numbered = Some(self.round(&cell.unwrap_or_default(), position)?),
                Column::Nameless => self.expect_blank(&cell.unwrap_or_default(), position)?,
                Column::Compared | Column::Ignored | Column::Remarks => {}
            }
        }
        for (position, cell) in (self.columns.len()..).zip(cells) {
            self.expect_blank(&cell.unwrap_or_default(), position)?;
        }
        if let Some(comparisons) = &mut self.comparisons {
            comparisons.compare_signals().map_err(|cause| FormatError::new(line, cause))?;
            event = event.merged(&comparisons.event());
        }
        if let Some(spacing) = &mut self.spacing {
            spacing.end_row(line)?;
        }
        (self.previous, self.numbered) = (Some(event), numbered);
        Ok(event)
    }

    /// The empty rows that are rounds, above the row of `cells` at `place`. In a table of one column, a blank line
    /// is such a row. Where rows are numbered, the numbers decide.
    pub(super) fn empty_rounds(&self, place: Place, mut cells: Cells) -> Gap {
        let gap = if self.columns.len() == 1 { place.blank_lines } else { place.empty_rows };
        if gap.count == 0 {
            return gap;
        }
        let Some(position) = self.columns.iter().position(|column| matches!(column, Column::Round)) else { return gap };
        let number = cells.nth(position).and_then(|cell| cell_round(&cell));
        let leaves_room = self.numbered.is_some_and(|last| number == Some(last + gap.count + 1));
        if leaves_room { gap } else { Gap::default() }
    }

    pub(super) fn reads_blanks(&self) -> bool {
        self.options.blank.is_some()
    }

    /// The event of the empty row on `line`.
    pub(super) fn decode_empty(&mut self, line: u64) -> Result<Event, FormatError> {
        let number = self.numbered.map(|last| (last + 1).to_string());
        let cell = |column: &Column| number.as_deref().filter(|_| matches!(column, Column::Round)).unwrap_or_default();
        let cells: Vec<_> = self.columns.iter().map(|column| Some(Cow::from(cell(column)))).collect();
        self.decode(line, cells.into_iter())
    }

    /// Gives a `cell` to the comparisons of its column. A blank one that is taken as false has no number to compare.
    fn compare(&mut self, cell: Option<&str>, position: usize) -> Result<(), FormatError> {
        let text = cell.unwrap_or_default();
        if text.is_empty() {
            self.value(cell, self.previous.map(|_| None), position)?;
        }
        let is_unchanged = text.is_empty() && self.options.blank == Some(Blank::Previous);
        let Some(comparisons) = self.comparisons.as_mut().filter(|_| !is_unchanged) else { return Ok(()) };
        comparisons.set(position, text).map_err(|cause| self.error(position, cause))
    }

    fn value(
        &self,
        cell: Option<&str>,
        previous: Option<Option<bool>>,
        position: usize,
    ) -> Result<Option<bool>, FormatError> {
        let heading = || quoted(&self.header.headings[position]);
        if let Some(cell) = cell.filter(|cell| !cell.is_empty()) {
            return cell_value(cell).ok_or_else(|| {
                let cause =
                    format!("{} is not a value for {}; write 1, 0, or ? for unobserved", quoted(cell), heading());
                self.refusal(position, cause)
            });
        }
        let cause = match (self.options.blank, previous) {
            (Some(Blank::False), _) => return Ok(Some(false)),
            (Some(Blank::Unobserved), _) => return Ok(None),
            (Some(Blank::Previous), Some(previous)) => return Ok(previous),
            (Some(Blank::Previous), None) => format!("the cell for {} is blank, and has no row above it", heading()),
            (None, _) if cell.is_none() && self.header.is_keyed => format!("this round has no key {}", heading()),
            (None, _) if cell.is_none() => format!("the row ends before its cell for {}", heading()),
            (None, _) => format!("the cell for {} is blank", heading()),
        };
        Err(self.error(position, cause).settled_by(Remedy::Blank))
    }

    /// Rows may be numbered from 0 or from 1; the first is round 1 either way.
    fn round(&self, cell: &str, position: usize) -> Result<u64, FormatError> {
        let expected = self.numbered.map_or(1, |last| last + 1);
        cell_round(cell).filter(|&number| number == expected || (number, self.numbered) == (0, None)).ok_or_else(|| {
            let found = if cell.is_empty() { "a blank cell".to_owned() } else { quoted(cell) };
            let cause = format!("expected round {expected}, found {found}; rounds must follow each other with no gap");
            self.refusal(position, cause)
        })
    }

    fn expect_blank(&self, cell: &str, position: usize) -> Result<(), FormatError> {
        if cell.is_empty() { Ok(()) } else { Err(self.error(position, format!("{} has no heading", quoted(cell)))) }
    }

    /// The error for a cell. Ignoring its column settles it, unless the specification reads that.
    fn refusal(&self, position: usize, cause: String) -> FormatError {
        let error = self.error(position, cause);
        match self.columns[position] {
            Column::Proposition(id) if self.read.contains(id) => error,
            _ => error.settled_by(Remedy::IgnoreColumn(self.header.headings[position].clone())),
        }
    }

    fn error(&self, position: usize, cause: String) -> FormatError {
        self.header.error(self.line, position, cause)
    }
}
