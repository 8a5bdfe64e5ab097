//! Which entries of a table are in view.
//!
//! A table may have 100,000 rounds, so only a window is ever written out. The window ends at the
//! newest round until it is scrolled back. Above it stay the last known state and what follows
//! it, since they are what the monitor is stuck on.

use std::ops::RangeInclusive;

use horae_engine::model::Round;
use horae_engine::simulation::{Entry, Table, TableRow};

use super::entry::EntryRow;

pub(super) struct Excerpt {
    pub head: Vec<EntryRow>,
    /// The rounds between the head and the window that are not shown, or not in full.
    pub earlier: Option<RangeInclusive<Round>>,
    pub window: Vec<EntryRow>,
    /// The same, below the window.
    pub later: Option<RangeInclusive<Round>>,
    /// How many steps the window can be scrolled back. A step is about an entry.
    pub steps: u64,
}

impl Excerpt {
    /// What fits on `budget` lines, `back` steps before the end.
    pub fn new(table: &Table, budget: usize, back: u64, set: impl Fn(&TableRow, &Entry) -> EntryRow) -> Self {
        let (start, end) = (*table.rounds.start(), *table.rounds.end());
        let entries = |rounds| -> Vec<EntryRow> {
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
            let round = head.last().map(|entry| entry.round);
            head.retain(|entry| Some(entry.round) != round);
        }
        let mut cut_short = None;
        while window.len() > 1 && height(&head) + height(&window) > budget {
            cut_short = Some(window.remove(0).round);
        }
        let top = window.first().map_or(last, |entry| entry.round);
        head.retain(|entry| entry.round < top);
        let from = head.last().map_or(start, |entry| entry.round.next());
        let through = cut_short.unwrap_or(top.previous());
        let earlier = (from <= through && (cut_short.is_some() || top > start)).then_some(from..=through);
        Self { head, earlier, window, later, steps }
    }
}

fn height(entries: &[EntryRow]) -> usize {
    entries.iter().map(EntryRow::height).sum()
}
