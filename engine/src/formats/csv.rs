//! Traces as tables: a row a round, a column a proposition.

mod cells;
mod columns;
mod header;
mod paste;
mod records;
mod rows;
mod sample;
mod table;
mod write;

use serde::{Deserialize, Serialize};

pub use cells::{cell_round, cell_value};
pub(super) use columns::{alike, propositions_read, readings};
pub(super) use header::{Header, MAX_COLUMNS, empty_trace, find_header};
pub use paste::{paste_cells, paste_over};
pub(super) use records::Records;
pub(super) use rows::Rows;
pub(super) use sample::{SAMPLE_BYTES, Sample};
pub(super) use table::Table;
pub(super) use write::cell;
pub use write::write_csv;

/// Answers to what a trace file leaves ambiguous. By default there are none, and ambiguity is an error.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CsvOptions {
    /// What a blank cell means, or one that a short row lacks. With it, an empty row between rows is a round.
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

impl CsvOptions {
    pub(super) fn ignores(&self, heading: &str) -> bool {
        self.ignored.iter().any(|ignored| alike(ignored, heading))
    }
}
