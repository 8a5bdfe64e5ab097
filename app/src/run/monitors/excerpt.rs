//! Which entries of a table are in view.
//!
//! A table may have 100,000 rounds, so only a window is ever written out. The window ends at the
//! newest round until it is scrolled back. Above it stay the last known state and what follows
//! it, since they are what the monitor is stuck on.

use std::ops::RangeInclusive;

use horae_engine::model::{Round, StateId};
use horae_engine::simulation::{Entry, Table, TableRow};

/// An entry, set on one or more lines.
pub(super) trait Typeset {
    fn place(&self) -> (Round, StateId);
    fn lines(&self) -> usize;
}

pub(super) struct Excerpt<T> {
    pub head: Vec<T>,
    /// The rounds between the head and the window that are not shown, or not in full.
    pub earlier: Option<RangeInclusive<Round>>,
    pub window: Vec<T>,
    /// The same, below the window.
    pub later: Option<RangeInclusive<Round>>,
    /// How many steps the window can be scrolled back. A step is about an entry.
    pub steps: u64,
}

impl<T: Typeset> Excerpt<T> {
    /// What fits on `budget` lines, `back` steps before the end.
    pub fn new(table: &Table, budget: usize, back: u64, set: impl Fn(&TableRow, &Entry) -> T) -> Self {
        let (start, end) = (*table.rounds.start(), *table.rounds.end());
        let entries = |rounds| -> Vec<T> {
            table.rows(rounds).iter().flat_map(|row| row.entries.iter().map(|entry| set(row, entry))).collect()
        };
        // Rounds are taken to be as tall as the last two, which spares counting them all.
        let pitch = table.entries_in(end).max(table.entries_in(start.max(end.previous()))).max(1) as u64;
        let steps = ((end.since(start) + 1) * pitch).saturating_sub((budget as u64 / 3).max(pitch.min(2))).max(1);
        let back = back.min(steps);

        let last = start.max(end - back / pitch);
        let mut room = budget;
        let first = start.through(last).rev().find(|&round| {
            // Of the last round, all but one entry may have been scrolled past.
            room = room.saturating_sub(if round == last { 1 } else { table.entries_in(round) });
            room == 0
        });
        let first = first.unwrap_or(start);
        let mut window = entries(first..=last);
        let scrolled_past = (back % pitch) as usize * table.entries_in(last) / pitch as usize;
        window.truncate(window.len().saturating_sub(scrolled_past));
        let later = (scrolled_past > 0 || last < end).then(|| if scrolled_past > 0 { last } else { last.next() }..=end);
        let budget = budget.saturating_sub(usize::from(later.is_some()));
        if first == start && height(&window) <= budget {
            return Self { head: Vec::new(), earlier: None, window, steps: if back == 0 { 0 } else { steps }, later };
        }

        let budget = budget.saturating_sub(1);
        let anchor = table.known.map_or(start, |(round, _)| round);
        let mut head = if anchor < first { entries(anchor..=anchor.next()) } else { Vec::new() };
        while height(&head) > budget / 2 {
            let round = head.last().map(|entry| entry.place().0);
            head.retain(|entry| Some(entry.place().0) != round);
        }
        let mut cut_short = None;
        while window.len() > 1 && height(&head) + height(&window) > budget {
            cut_short = Some(window.remove(0).place().0);
        }
        let top = window.first().map_or(last, |entry| entry.place().0);
        head.retain(|entry| entry.place().0 < top);
        let from = head.last().map_or(start, |entry| entry.place().0.next());
        let through = cut_short.unwrap_or(top.previous());
        let earlier = (from <= through && (cut_short.is_some() || top > start)).then_some(from..=through);
        Self { head, earlier, window, later, steps }
    }
}

fn height(entries: &[impl Typeset]) -> usize {
    entries.iter().map(Typeset::lines).sum()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use horae_engine::algorithms::Deployment;
    use horae_engine::logic::Formula;
    use horae_engine::model::{Settings, System, Trace};
    use horae_engine::simulation::Playback;
    use horae_engine::synthesis::Library;

    use super::*;

    impl Typeset for (Round, StateId) {
        fn place(&self) -> (Round, StateId) {
            *self
        }

        fn lines(&self) -> usize {
            1
        }
    }

    /// The table of a main monitor that has yet to hear of `b`, after `rounds` rounds.
    fn waiting(rounds: u64) -> Table {
        let system = System::new([("A", ["a"]), ("B", ["b"])]).unwrap();
        let mut settings = Settings::for_algorithm("orch");
        settings.delay = 1000;
        let specification = Formula::parse("F(a & b)").unwrap().into();
        let deployment = Deployment::new(&system, &specification, &settings, &mut Library::default()).unwrap();
        let trace: Trace = (0..rounds).map(|_| system.propositions().zip([true, false]).collect()).collect();
        let mut playback = Playback::new(deployment.into(), trace.into());
        playback.explore(rounds + 1);
        playback.frame(Round(rounds)).monitors[0].tables[0].clone()
    }

    fn excerpt(table: &Table, budget: usize, back: u64) -> Excerpt<(Round, StateId)> {
        Excerpt::new(table, budget, back, |row, entry| (row.round, entry.state))
    }

    #[test]
    fn a_table_that_fits_is_shown_whole() {
        let shown = excerpt(&waiting(2), 8, 0);
        assert_eq!((shown.window.len(), shown.earlier, shown.later, shown.steps), (5, None, None, 0));
    }

    #[test]
    fn a_long_table_shows_both_ends_and_names_the_rounds_between() {
        let shown = excerpt(&waiting(200), 8, 0);
        let rounds = |entries: &[(Round, StateId)]| entries.iter().map(|entry| entry.0.0).collect::<Vec<_>>();
        assert_eq!(rounds(&shown.head), [0, 1, 1]);
        assert_eq!(shown.earlier, Some(Round(2)..=Round(198)));
        assert_eq!(rounds(&shown.window), [199, 199, 200, 200]);
    }

    #[test]
    fn scrolling_reaches_every_entry_and_never_overflows() {
        let table = waiting(30);
        for budget in 3..12 {
            let mut seen = BTreeSet::new();
            for back in 0..=excerpt(&table, budget, 0).steps {
                let Excerpt { head, earlier, window, later, .. } = excerpt(&table, budget, back);
                assert!(head.len() + window.len() + earlier.iter().chain(&later).count() <= budget);
                seen.extend(head.into_iter().chain(window));
            }
            assert_eq!(seen.len(), 61, "on {budget} lines");
        }
    }
}
