//! Signals that change no more often, and hold a value no longer, than they should.

use leptos::prelude::*;

/// Sets `signal`, unless it has that value already. Even an equal value would wake all that depends on it.
pub fn change<T: PartialEq + Send + Sync + 'static>(signal: RwSignal<T>, value: T) {
    signal.maybe_update(|old| std::mem::replace(old, value) != *old);
}

/// A value that speaks of something else, and is gone in the instant that this changes.
///
/// An effect that cleared it would run too late: a view could read it beside the next subject.
pub struct Tied<T: Send + Sync + 'static> {
    /// How often the subject has changed.
    changes: Memo<u64>,
    held: RwSignal<Option<(u64, T)>>,
}

impl<T: Send + Sync> Clone for Tied<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Send + Sync> Copy for Tied<T> {}

impl<T: Clone + Send + Sync> Tied<T> {
    pub fn to(subject: impl With + Send + Sync + 'static) -> Self {
        let changes = Memo::new(move |last: Option<&u64>| {
            // A memo that is tracked but never read is never computed, and so follows nothing.
            subject.with(|_| ());
            last.map_or(0, |last| last + 1)
        });
        Self { changes, held: RwSignal::new(None) }
    }

    /// Reading it is reactive.
    pub fn get(self) -> Option<T> {
        self.held.get().filter(|(changes, _)| *changes == self.changes.get()).map(|(_, value)| value)
    }

    pub fn set(self, value: T) {
        self.held.set(Some((self.changes.get_untracked(), value)));
    }

    pub fn clear(self) {
        self.held.set(None);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tied_value_goes_with_its_subject_and_does_not_come_back() {
        Owner::new().with(|| {
            let subject = RwSignal::new("first");
            let tied = Tied::to(Memo::new(move |_| subject.get()));
            tied.set(7);
            assert_eq!(untrack(|| tied.get()), Some(7));
            for next in ["second", "first"] {
                subject.set(next);
                assert_eq!(untrack(|| tied.get()), None);
            }
        });
    }
}
