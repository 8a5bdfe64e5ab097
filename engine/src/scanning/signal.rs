//! Values over time, kept as stretches of equal rounds.

use std::collections::VecDeque;

/// The last round of a stretch that never ends.
pub(super) const FOREVER: u64 = u64::MAX;

/// A value that holds from the end of the stretch before, up to and including the round `last`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch<T> {
    pub last: u64,
    pub value: T,
}

/// The writing end of a signal, which becomes known from round 1 onwards.
#[derive(Clone, Debug, Default)]
pub(super) struct Signal<T> {
    /// The last round that has a value.
    known: u64,
    /// What its readers have not yet been given.
    news: Vec<Stretch<T>>,
}

impl<T: Copy + PartialEq> Signal<T> {
    pub fn known(&self) -> u64 {
        self.known
    }

    pub fn news(&self) -> &[Stretch<T>] {
        &self.news
    }

    /// Gives `value` to the rounds up to `last` that have none.
    #[inline]
    pub fn extend(&mut self, last: u64, value: T) {
        if last > self.known {
            self.known = last;
            match self.news.last_mut() {
                Some(stretch) if stretch.value == value => stretch.last = last,
                _ => self.news.push(Stretch { last, value }),
            }
        }
    }

    /// Once every reader has taken them.
    pub fn clear_news(&mut self) {
        self.news.clear();
    }
}

/// The reading end of a signal, for a reader that must wait for another one.
#[derive(Clone, Debug, Default)]
pub(super) struct Queue<T>(VecDeque<Stretch<T>>);

impl<T: Copy + PartialEq> Queue<T> {
    /// Takes the news of `signal`.
    pub fn receive(&mut self, signal: &Signal<T>) {
        if self.0.back().zip(signal.news.first()).is_some_and(|(old, new)| old.value == new.value) {
            self.0.pop_back();
        }
        self.0.extend(&signal.news);
    }

    /// Forgets the rounds up to `round`, and gives the stretch of the next one, if that is known.
    #[inline]
    pub fn after(&mut self, round: u64) -> Option<Stretch<T>> {
        while self.0.front()?.last <= round {
            self.0.pop_front();
        }
        self.0.front().copied()
    }
}
