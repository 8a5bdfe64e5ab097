//! The cost of evaluating an EHE, as the paper counts it.

use std::ops::{AddAssign, SubAssign};

/// What one monitor computes in one round. Every pending entry counts, whatever caching spares.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// The entries looked up in the memory.
    pub evaluated: u64,
    /// The entries that this did not settle, and that go to the simplifier.
    pub unsettled: u64,
}

impl AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        self.evaluated += other.evaluated;
        self.unsettled += other.unsettled;
    }
}

impl SubAssign for Work {
    fn sub_assign(&mut self, other: Self) {
        self.evaluated -= other.evaluated;
        self.unsettled -= other.unsettled;
    }
}
