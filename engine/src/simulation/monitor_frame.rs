//! One monitor in one round: its tables and its memory, and what the round changed in them.

use super::Table;
use crate::algorithms::{Phase, Placement, View};
use crate::ehe::{Atom, Cohort, Facts, Machine};
use crate::model::Round;

/// A memory is shown by its newest rounds, and by those that changed, up to this many of each.
const SHOWN_MEMORY_ROUNDS: usize = 8;

/// A monitor in a [`Frame`](super::Frame).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MonitorFrame {
    /// The EHEs that it worked on in this round, even if it then sent one away. Of a monitor that
    /// respawns, those of its oldest and newest instances.
    pub tables: Vec<Table>,
    /// The instances that have no table here.
    pub hidden_instances: u64,
    /// Whether it still holds an EHE at the end of the round.
    pub active: bool,
    /// Whether it has been killed.
    pub done: bool,
    /// The newest of its memory, oldest first.
    pub memory: Vec<Remembered>,
    /// The last round of the memory that is left out of `memory`, if any is.
    pub memory_elided_through: Option<Round>,
}

/// An atom in a monitor's memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remembered {
    /// The atom.
    pub atom: Atom,
    /// Its value; none if it could not be observed.
    pub value: Option<bool>,
    /// Whether it was learnt in this round.
    pub fresh: bool,
}

impl MonitorFrame {
    /// From its views before and after rewriting, and as it is left.
    pub(super) fn new(
        now: Round,
        phase: Phase,
        placement: &Placement,
        [extended, rewritten, last]: [&View; 3],
    ) -> Self {
        let table = |after: &Cohort| {
            let before = extended.cohorts.iter().find(|before| before.first == after.first).unwrap_or(after);
            Table::new(now, before.ehe.clone(), after, phase >= Phase::Collect)
        };
        let shown: u64 = rewritten.cohorts.iter().map(|cohort| cohort.count).sum();

        let memory = &rewritten.memory;
        let mut by_age = memory.iter().rev().map(|(round, _)| round);
        let mut rounds: Vec<_> = by_age.by_ref().take(SHOWN_MEMORY_ROUNDS).collect();
        rounds.extend(memory.news().map(|(round, _)| round).take(SHOWN_MEMORY_ROUNDS));
        rounds.sort_unstable();
        rounds.dedup();
        let recall = |machine: &Machine, round: Round| -> Vec<_> {
            let news = memory.news().filter(|news| news.0 == round).fold(Facts::default(), |all, it| all.merged(&it.1));
            let facts = memory.facts(round);
            let known = machine.sources().filter(|&(variable, _)| facts.covered().contains(variable));
            let remembered = |(variable, source)| Remembered {
                atom: Atom { round, source },
                value: facts.values.get(variable),
                fresh: news.covered().contains(variable),
            };
            known.map(remembered).collect()
        };
        Self {
            tables: rewritten.cohorts.iter().map(table).collect(),
            hidden_instances: rewritten.instances.saturating_sub(shown),
            active: last.instances > 0,
            done: last.done,
            memory: placement
                .machine
                .iter()
                .flat_map(|it| rounds.iter().flat_map(|&round| recall(it, round)))
                .collect(),
            memory_elided_through: by_age.next(),
        }
    }
}
