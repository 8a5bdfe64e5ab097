//! What the first rows hold, which tells a column of remarks from that of a proposition.

use super::cell_value;

/// The most bytes that are read ahead for a sample.
pub(in crate::formats) const SAMPLE_BYTES: usize = 8 << 20;

#[derive(Default)]
pub(in crate::formats) struct Sample(Vec<Counts>);

/// The cells of one column that are not blank.
#[derive(Clone, Copy, Default, PartialEq)]
struct Counts {
    observed: usize,
    unobserved: usize,
    other: usize,
}

impl Sample {
    pub fn add(&mut self, position: usize, cell: &str) {
        self.0.resize(self.0.len().max(position + 1), Counts::default());
        let counts = &mut self.0[position];
        match cell_value(cell) {
            Some(Some(_)) => counts.observed += 1,
            Some(None) => counts.unobserved += 1,
            None => counts.other += usize::from(!cell.is_empty()),
        }
    }

    /// Whether the column is mostly something else than values, or is empty where a blank is no value either.
    /// In a table with no value at all, none is: its first cell then gets the error.
    pub(super) fn lacks_values(&self, position: usize, blank_is_value: bool) -> bool {
        let counts = self.0.get(position).copied().unwrap_or_default();
        self.0.iter().any(|counts| counts.observed + counts.unobserved > 0)
            && (counts.other > counts.observed || (counts == Counts::default() && !blank_is_value))
    }
}
