//! One direction of the grid: which of its cells are selected, and which are in view.

use std::ops::{Range, RangeInclusive};

use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct Axis {
    pub count: Memo<usize>,
    /// How many cells fit in view, whole.
    pub fitting: RwSignal<usize>,
    first: RwSignal<usize>,
    /// Where the selection started, and where the cursor is.
    ends: RwSignal<[usize; 2]>,
}

impl Axis {
    pub fn new(count: Memo<usize>) -> Self {
        Self { count, fitting: RwSignal::new(1), first: RwSignal::new(0), ends: RwSignal::default() }
    }

    pub fn last(self) -> usize {
        self.count.get().saturating_sub(1)
    }

    pub fn cursor(self) -> usize {
        self.ends.get()[1].min(self.last())
    }

    pub fn selection(self) -> RangeInclusive<usize> {
        let (anchor, cursor) = (self.ends.get()[0].min(self.last()), self.cursor());
        anchor.min(cursor)..=anchor.max(cursor)
    }

    /// How many cells are out of view.
    pub fn slack(self) -> usize {
        self.count.get().saturating_sub(self.fitting.get())
    }

    /// The last of them may be cut short.
    pub fn shown(self) -> Range<usize> {
        let first = self.first.get().min(self.slack());
        first..self.count.get().min(first + self.fitting.get() + 1)
    }

    /// Moves the cursor, and brings it into view.
    pub fn go_to(self, index: usize, extend: bool) {
        let index = index.min(self.last());
        self.ends.update(|ends| *ends = [if extend { ends[0] } else { index }, index]);
        self.first.set(self.shown().start.clamp((index + 1).saturating_sub(self.fitting.get()), index));
    }

    pub fn select_all(self) {
        self.ends.set([self.last(), 0]);
    }

    /// The first cell in view when the scroll bar is at `offset` of its `travel`.
    fn first_at(self, offset: i32, travel: i32) -> usize {
        (f64::from(offset) / f64::from(travel.max(1)) * self.slack() as f64).round() as usize
    }

    /// Follows the scroll bar, unless it only shows where the keyboard went: a pixel can be many rows.
    pub fn scrolled(self, offset: i32, travel: i32) {
        if offset != self.offset(travel) {
            self.first.set(self.first_at(offset, travel));
        }
    }

    /// Where the scroll bar must go, if it is not there.
    pub fn correction(self, offset: i32, travel: i32) -> Option<i32> {
        (self.first_at(offset, travel) != self.shown().start).then(|| self.offset(travel))
    }

    fn offset(self, travel: i32) -> i32 {
        (self.shown().start as f64 / self.slack().max(1) as f64 * f64::from(travel)).round() as i32
    }
}
