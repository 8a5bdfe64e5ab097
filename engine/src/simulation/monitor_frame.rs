//! One monitor in one round: its tables and its memory, and what the round changed in them.

use std::ops::RangeInclusive;

use crate::algorithms::{Placement, View};
use crate::ehe::{Atom, Cohort, Ehe, Facts, Machine, Term};
use crate::logic::{Expr, IdSet, Verdict};
use crate::model::{Round, StateId};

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
    pub(super) fn new(now: Round, placement: &Placement, extended: &View, rewritten: &View, last: &View) -> Self {
        let table = |after: &Cohort| {
            let before = extended.cohorts.iter().find(|before| before.first == after.first).unwrap_or(after);
            Table::new(now, before.ehe.clone(), after)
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

/// An EHE as one round changed it. Its rows are worked out on demand, as it may have very many.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Table {
    /// The round in which the first of the instances that share it started.
    pub first_instance: Round,
    /// How many instances share it.
    pub instances: u64,
    /// Its rounds, those collected at the end of this round included.
    pub rounds: RangeInclusive<Round>,
    /// The latest round whose state is known, and that state.
    pub known: Option<(Round, StateId)>,
    /// The states that are possible in its last round.
    pub possible: Vec<StateId>,
    /// The atoms of the earliest round that it still waits for.
    pub awaited: Vec<Atom>,
    /// Its verdict.
    pub verdict: Verdict,
    now: Round,
    kept_from: Round,
    before: Ehe,
    after: Ehe,
}

/// One round of a [`Table`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TableRow {
    /// The round that it encodes.
    pub round: Round,
    /// The states that were possible before this round's rewriting.
    pub entries: Vec<Entry>,
    /// Whether it was added in this round.
    pub added: bool,
    /// Whether it is collected at the end of this round.
    pub collected: bool,
}

/// The condition to be in one state in one round.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// The state.
    pub state: StateId,
    /// The condition: ⊤ if the state is known, ⊥ if this round ruled it out.
    pub condition: Expr<Term>,
    /// The condition before this round's rewriting, if that changed it. [`Table::value`] tells
    /// which of its atoms were resolved.
    pub before: Option<Expr<Term>>,
}

impl Table {
    fn new(now: Round, before: Ehe, cohort: &Cohort) -> Self {
        let after = cohort.ehe.clone();
        let mut kept = after.clone();
        kept.collect_garbage();
        let atoms = |(round, variables): (Round, IdSet<_>)| {
            variables.iter().map(|variable| Atom { round, source: after.machine().source(variable) }).collect()
        };
        Self {
            first_instance: cohort.first,
            instances: cohort.count,
            rounds: after.start()..=after.end(),
            known: after.latest_known(),
            possible: kept.possible_states(kept.end()),
            awaited: kept.earliest_awaited().map(atoms).unwrap_or_default(),
            verdict: after.verdict(),
            now,
            kept_from: kept.start(),
            before,
            after,
        }
    }

    /// The rows of those of `rounds` that it has.
    pub fn rows(&self, rounds: RangeInclusive<Round>) -> Vec<TableRow> {
        let rows = self.before.table(rounds.clone()).into_iter().zip(self.after.table(rounds));
        rows.map(|((round, before), (_, after))| {
            let entry = |(state, before): (StateId, Expr<Term>)| {
                let condition = after.iter().find(|entry| entry.0 == state);
                let condition = condition.map_or(Expr::Constant(false), |entry| entry.1.clone());
                Entry { state, before: (before != condition).then_some(before), condition }
            };
            let entries = before.into_iter().map(entry).collect();
            TableRow { round, entries, added: round == self.now, collected: round < self.kept_from }
        })
        .collect()
    }

    /// How many entries the row of `round` has, without writing them out.
    pub fn entries_in(&self, round: Round) -> usize {
        self.before.possible_states(round).len()
    }

    /// The value that `atom` has been rewritten with.
    pub fn value(&self, atom: Atom) -> Option<bool> {
        self.after.facts(atom.round).values.get(self.after.machine().variable(atom.source)?)
    }
}
