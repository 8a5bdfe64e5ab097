//! An EHE in one round: its rows, what the round changed in them, and why.

use std::ops::RangeInclusive;

use crate::analysis::Prospects;
use crate::ehe::{Atom, Cohort, Ehe, Term};
use crate::logic::{Expr, IdSet, Verdict};
use crate::model::{Round, StateId};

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

/// How an entry comes about.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Derivation {
    /// By the paper's `mov`: each way in from the row above, with its whole guard.
    pub moved: Expr<Term>,
    /// The same, with all that is known replaced by its value.
    pub rewritten: Expr<Term>,
    /// The entry.
    pub simplified: Expr<Term>,
}

/// Why an EHE has no final verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wait {
    /// No verdict can follow any state that it may be in.
    Hopeless,
    /// It needs these atoms first, of its earliest open round.
    Atoms(Vec<Atom>),
    /// Only later events can decide; they must also make up for a value that was not observed.
    Unobserved,
    /// It knows its state, and only later events can decide.
    Events,
}

impl Table {
    pub(super) fn new(now: Round, before: Ehe, cohort: &Cohort, collects: bool) -> Self {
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
            kept_from: if collects { kept.start() } else { after.start() },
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

    /// What it waits for; none if it has its verdict.
    pub fn wait(&self) -> Option<Wait> {
        let prospects = Prospects::of(self.after.machine().automaton());
        (!self.verdict.is_final()).then(|| match &self.possible[..] {
            states if states.iter().all(|&state| prospects.is_hopeless(state)) => Wait::Hopeless,
            _ if !self.awaited.is_empty() => Wait::Atoms(self.awaited.clone()),
            [_] => Wait::Events,
            _ => Wait::Unobserved,
        })
    }

    /// How the entry of `state` at `round` comes about; none in its first row, whose past has been collected.
    pub fn derivation(&self, round: Round, state: StateId) -> Option<Derivation> {
        let machine = self.after.machine();
        let row = self.rows(round..=round).pop().filter(|_| round > *self.rounds.start())?;
        let simplified = row.entries.into_iter().find(|entry| entry.state == state)?.condition;
        let (above, atom) =
            (round.previous(), |variable: &_| Term::Atom(Atom { round, source: machine.source(*variable) }));
        let way_in = |from| {
            let guard = machine.automaton().guard(from, state).map(|guard| guard.map(&atom));
            Expr::all([
                Expr::Atom(Term::Entry(above, from)),
                guard.unwrap_or(Expr::Atom(Term::Guard { round, from, to: state })),
            ])
        };
        let moved = Expr::any(self.before.possible_states(above).into_iter().map(way_in));
        let (known, possible) = (self.after.known_state(above), self.after.possible_states(above));
        let rewritten = moved.rewrite(&|term| match *term {
            Term::Atom(atom) => self.value(atom),
            Term::Entry(_, from) if known == Some(from) => Some(true),
            Term::Entry(_, from) => (!possible.contains(&from)).then_some(false),
            _ => None,
        });
        Some(Derivation { moved, rewritten, simplified })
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
