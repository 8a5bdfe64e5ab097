//! What the first rows hold, which tells a column of remarks from that of a proposition.

use super::cell_value;

/// The most bytes that are read ahead for a sample.
pub(in crate::formats) const SAMPLE_BYTES: usize = 8 << 20;

#[derive(Default)]
pub(in crate::formats) struct Sample {
    columns: Vec<Counts>,
    /// In a log, a column with any other value is a signal to compare.
    is_of_log: bool,
}

/// The cells of one column that are not blank.
#[derive(Clone, Copy, Default, PartialEq)]
struct Counts {
    observed: usize,
    unobserved: usize,
    other: usize,
}

impl Sample {
    pub fn of_log() -> Self {
        Self { is_of_log: true, ..Self::default() }
    }

    pub(super) fn is_of_a_log(&self) -> bool {
        self.is_of_log
    }

    /// Whether some cell of the column is neither true, false nor unobserved.
    pub fn has_text(&self, position: usize) -> bool {
        self.columns.get(position).is_some_and(|counts| counts.other > 0)
    }

    /// Whether most are.
    pub fn is_text(&self, position: usize) -> bool {
        self.columns.get(position).is_some_and(|counts| counts.other > counts.observed)
    }

    pub fn add(&mut self, position: usize, cell: &str) {
        self.columns.resize(self.columns.len().max(position + 1), Counts::default());
        let counts = &mut self.columns[position];
        match cell_value(cell) {
            Some(Some(_)) => counts.observed += 1,
            Some(None) => counts.unobserved += 1,
            None => counts.other += usize::from(!cell.is_empty()),
        }
    }

    /// Whether the column is mostly something else than values, or is empty where a blank is no value either.
    /// In a table with no value at all, none is: its first cell then gets the error.
    pub(super) fn lacks_values(&self, position: usize, blank_is_value: bool) -> bool {
        let counts = self.columns.get(position).copied().unwrap_or_default();
        if self.is_of_log {
            return counts.other > 0 || counts == Counts::default();
        }
        self.columns.iter().any(|counts| counts.observed + counts.unobserved > 0)
            && (counts.other > counts.observed || (counts == Counts::default() && !blank_is_value))
    }
}
