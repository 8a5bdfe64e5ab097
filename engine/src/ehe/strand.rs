//! An EHE that was never merged: one residual guard a round and transition.

use std::rc::Rc;

use super::machine::Step;
use super::rounds::Rounds;
use super::{Facts, Machine, Work};
use crate::logic::{IdSet, Variable};
use crate::model::{Round, StateId, StateSet};

/// Rounds that wait on unobserved atoms alone can never change. This many stay, to be read.
const KEPT_UNOBSERVED_ROUNDS: usize = 8;

#[derive(Clone, Debug)]
pub(super) struct Row {
    pub facts: Facts,
    pub step: Rc<Step>,
}

impl Row {
    /// The atoms that matter here, and that may still get a value.
    pub fn awaited(&self) -> IdSet<Variable> {
        self.step.needs - self.facts.unobserved
    }

    /// The states exclude each other and one of them holds, so an entry is constant only if it is alone.
    fn work(&self) -> Work {
        let entries = self.step.to.len() as u64;
        Work { evaluated: entries, unsettled: if entries > 1 { entries } else { 0 } }
    }
}

/// The states that the automaton may be in at a start round, and the transitions that remain in
/// each round since.
///
/// Rounds have disjoint atoms, so every path through the rows can happen: an entry is satisfiable
/// exactly when its state is still reachable, and a tautology exactly when no other is. Learning an
/// atom redoes only the rows that lose a state, so all rewriting is linear in the number of rounds.
#[derive(Clone, Debug)]
pub(super) struct Strand {
    base: StateSet,
    rows: Rounds<Row>,
    /// The latest round with a single state.
    known: Option<Round>,
    /// The sum over `rows`.
    work: Work,
}

impl Strand {
    pub fn new(start: Round, base: StateSet) -> Self {
        Self { known: (base.len() == 1).then_some(start), base, rows: Rounds::after(start), work: Work::default() }
    }

    pub fn rows(&self) -> &Rounds<Row> {
        &self.rows
    }

    pub fn work(&self) -> Work {
        self.work
    }

    /// The states whose entry at `round` is satisfiable; none outside the strand.
    pub fn states(&self, round: Round) -> &[StateId] {
        match self.rows.get(round) {
            Some(row) => &row.step.to,
            None if round == self.rows.start() => &self.base,
            None => &[],
        }
    }

    pub fn latest_known(&self) -> Option<(Round, StateId)> {
        self.known.map(|round| (round, self.states(round)[0]))
    }

    /// Adds a round, of which `facts` are known.
    pub fn push(&mut self, machine: &Machine, facts: Facts) {
        let row = Row { facts, step: machine.step(self.states(self.rows.end()), &facts.values) };
        self.account(self.rows.end().next(), &row);
        self.rows.push(row);
    }

    pub fn learn(&mut self, machine: &Machine, round: Round, facts: &Facts) {
        let Some(known) = self.rows.get(round).map(|row| row.facts) else { return };
        let facts = known.merged(facts);
        if facts != known {
            self.redo(machine, round, facts);
        }
    }

    /// Rewrites the row of `round` with `facts`, then the rows below for as long as states change.
    fn redo(&mut self, machine: &Machine, mut round: Round, mut facts: Facts) {
        loop {
            let row = Row { facts, step: machine.step(self.states(round.previous()), &facts.values) };
            self.account(round, &row);
            let Some(slot) = self.rows.get_mut(round) else { unreachable!("only existing rows are redone") };
            let old = std::mem::replace(slot, row);
            let changed = old.step.to != slot.step.to;
            self.work -= old.work();
            round = round.next();
            match self.rows.get(round) {
                Some(next) if changed => facts = next.facts,
                _ => return,
            }
        }
    }

    fn account(&mut self, round: Round, row: &Row) {
        self.work += row.work();
        if row.step.to.len() == 1 {
            self.known = self.known.max(Some(round));
        }
    }

    /// Drops all before `round`, where the automaton is known to be in `state`.
    pub fn restart(&mut self, machine: &Machine, round: Round, state: StateId) {
        if round < self.rows.start() {
            return;
        }
        let narrowed = self.states(round) != [state];
        self.drop_through(round, StateSet::from_slice(&[state]));
        self.known = self.known.max(Some(round));
        if narrowed && let Some(first) = self.rows.first() {
            self.redo(machine, round.next(), first.facts);
        }
    }

    /// Drops old rounds that only unobserved atoms could settle, and keeps the states they lead to.
    pub fn fold_unobserved(&mut self) {
        while self.rows.len() > KEPT_UNOBSERVED_ROUNDS
            && let Some(first) = self.rows.first().filter(|row| row.awaited().is_empty())
        {
            self.drop_through(self.rows.start().next(), first.step.to.clone());
        }
    }

    fn drop_through(&mut self, round: Round, base: StateSet) {
        for (_, row) in self.rows.iter().take_while(|&(at, _)| at <= round) {
            self.work -= row.work();
        }
        self.rows.drop_through(round);
        self.known = self.known.filter(|&known| known >= round);
        self.base = base;
    }

    /// The first round with an atom worth waiting for, and those atoms.
    pub fn earliest_awaited(&self) -> Option<(Round, IdSet<Variable>)> {
        self.rows.iter().map(|(round, row)| (round, row.awaited())).find(|(_, atoms)| !atoms.is_empty())
    }

    /// Orders strands by all that defines them.
    pub fn compare(&self, other: &Self) -> std::cmp::Ordering {
        let [ours, theirs] = [self, other].map(|strand| strand.rows.iter().map(|(_, row)| row.facts));
        (self.rows.start(), &self.base).cmp(&(other.rows.start(), &other.base)).then_with(|| ours.cmp(theirs))
    }
}
