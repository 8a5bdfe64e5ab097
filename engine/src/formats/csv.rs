//! Traces as tables: a row a round, a column a proposition.
//!
//! Reading has two steps, as the headings decide how a formula is read (`Fire` or `F ire`) and the
//! formula decides which columns must exist: [`CsvTable`] has the header, [`CsvEvents`] the rows.

mod cells;
mod columns;
mod events;
mod header;
mod write;

use std::io::Read;

use serde::{Deserialize, Serialize};

use super::FormatError;
use crate::logic::{Formula, ParseError};
use crate::model::{Specification, System};
pub(super) use columns::propositions_read;
pub use events::CsvEvents;
use header::{Header, Records};
pub use write::write_csv;

/// Answers to what a table leaves ambiguous. By default there are none, and ambiguity is an error.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CsvOptions {
    /// What a blank cell means, or one that a short row lacks.
    pub blank: Option<Blank>,
    /// The headings of columns to pass over.
    pub ignored: Vec<String>,
    /// Whether a proposition that is read but has no column is unobserved.
    pub allow_missing: bool,
}

/// The meaning of a blank cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Blank {
    /// The proposition does not hold.
    False,
    /// It was not observed.
    Unobserved,
    /// It has not changed since the row above.
    Previous,
}

/// A CSV or TSV stream whose header has been found.
pub struct CsvTable<R> {
    header: Header,
    records: Records<R>,
    options: CsvOptions,
}

impl<R: Read> CsvTable<R> {
    /// Reads `source` as far as its first row of values.
    pub fn open(source: R, options: CsvOptions) -> Result<Self, FormatError> {
        let (header, records) = header::find(source)?;
        Ok(Self { header, records, options })
    }

    /// Reads a formula over the propositions that the headings name.
    pub fn parse_formula(&self, text: &str) -> Result<Formula, ParseError> {
        let headings = self.header.headings.iter();
        let mut declared: Vec<_> =
            headings.flat_map(|heading| columns::readings(heading)).map(|(_, name)| name).collect();
        let has_column = |name: &str| declared.iter().any(|column| columns::alike(column, name));
        let exact = Formula::parse_with(text, &declared);
        if exact.as_ref().is_ok_and(|formula| formula.propositions().into_iter().all(has_column)) {
            return exact;
        }
        // `Fire` is also the column `fire`, but `X` stays an operator beside a column `x`.
        let words = text.split(|character: char| !character.is_alphanumeric() && character != '_');
        let recased: Vec<_> = words.filter(|word| word.len() > 1 && has_column(word)).collect();
        declared.extend(recased);
        Formula::parse_with(text, &declared)
    }

    /// The rows, as events for `specification`. Columns that `system` lacks are added to it.
    pub fn events(self, specification: &Specification, system: Option<&System>) -> Result<CsvEvents<R>, FormatError> {
        self.events_reading(&propositions_read(specification, system), system)
    }

    /// The rows, where each of the propositions `read` must have a column.
    pub(super) fn events_reading(self, read: &[String], system: Option<&System>) -> Result<CsvEvents<R>, FormatError> {
        let (system, columns) = columns::assign(&self.header, read, system, &self.options)?;
        Ok(CsvEvents::new(self, system, columns))
    }
}
