//! The EHEs of all the instances of one monitor, one started in every round.

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::machine::Step;
use super::rounds::Rounds;
use super::{Ehe, Facts, Machine, Work};
use crate::logic::Verdict;
use crate::model::{Round, StateId, StateSet};

/// How far from either end of the pending rounds [`Instances::sample`] looks, and unfolds an EHE.
const SAMPLED_ROUNDS: u64 = 256;

/// Instances that behave alike from here on, and the EHE that they share.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cohort {
    /// The round in which the first of them started.
    pub first: Round,
    /// How many they are.
    pub count: u64,
    /// Their EHE.
    pub ehe: Ehe,
}

impl From<Ehe> for Cohort {
    /// The one instance of a monitor that does not respawn.
    fn from(ehe: Ehe) -> Self {
        Self { first: Round(1), count: 1, ehe }
    }
}

#[derive(Clone, Debug)]
struct Group {
    states: StateSet,
    /// The rounds in which they started, as inclusive ranges.
    starts: SmallVec<[(Round, Round); 1]>,
}

impl Group {
    fn absorb(&mut self, mut other: Self) {
        if other.starts.len() > self.starts.len() {
            std::mem::swap(&mut self.starts, &mut other.starts);
        }
        for (first, last) in other.starts {
            match self.starts.last_mut() {
                Some(range) if range.1.next() == first => range.1 = last,
                _ => self.starts.push((first, last)),
            }
        }
    }
}

#[derive(Clone, Debug)]
struct Row {
    facts: Facts,
    step: Rc<Step>,
    /// The states that reach a final verdict from the start of this round, whatever the unknown atoms are.
    decided: SmallVec<[(StateId, Verdict); 4]>,
    /// Whether the instance that started in this round has been reported.
    reported: bool,
}

impl Row {
    fn work(&self) -> Work {
        Work { evaluated: self.step.to.len() as u64, unsettled: self.step.guarded as u64 }
    }
}

/// Every undecided instance of a monitor that respawns.
///
/// An EHE each would be quadratic. All instances read the same atoms, so they share one table:
/// those older than the table are grouped by state, and verdicts are worked out backwards through
/// it, for each round and state. Each is found once, so the whole is linear in the trace.
#[derive(Clone, Debug)]
pub(crate) struct Instances {
    machine: Rc<Machine>,
    /// The instances that started before the rows, by their states at the start of the rows.
    groups: Vec<Group>,
    rows: Rounds<Row>,
    /// The rounds whose instance has been decided but not reported.
    ready: Vec<(Round, Verdict)>,
    /// The instances that have started and not been reported.
    pending: u64,
    work: Work,
}

impl Instances {
    pub fn new(machine: Rc<Machine>) -> Self {
        let rows = Rounds::after(Round::START);
        Self { machine, groups: Vec::new(), rows, ready: Vec::new(), pending: 0, work: Work::default() }
    }

    /// The last round that no instance needs to know more of.
    pub fn settled(&self) -> Round {
        self.rows.start()
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    pub fn pending(&self) -> u64 {
        self.pending
    }

    /// Starts an instance, and extends them all by a round.
    pub fn respawn(&mut self) {
        let automaton = self.machine.automaton();
        let mut from: StateSet = match self.rows.get(self.rows.end()) {
            Some(last) => last.step.to.iter().copied().filter(|&state| !automaton.verdict(state).is_final()).collect(),
            None => self.groups.iter().flat_map(|group| group.states.iter().copied()).collect(),
        };
        from.push(automaton.initial());
        from.sort_unstable();
        from.dedup();
        let facts = Facts::default();
        let row = Row { facts, step: self.machine.step(&from, &facts.values), decided: smallvec![], reported: false };
        self.work += row.work();
        self.pending += 1;
        self.rows.push(row);
        self.decide_back_from(self.rows.end());
    }

    /// Rewrites the table with `news`, and counts the entries evaluated and those left unsettled.
    pub fn evaluate(&mut self, news: impl IntoIterator<Item = (Round, Facts)>) -> Work {
        let evaluated = self.work.evaluated;
        for (round, facts) in news {
            let Some(row) = self.rows.get_mut(round) else { continue };
            self.work -= row.work();
            row.facts = row.facts.merged(&facts);
            row.step = self.machine.step(&row.step.from, &row.facts.values);
            self.work += row.work();
            self.decide_back_from(round);
        }
        Work { evaluated, unsettled: self.work.unsettled }
    }

    /// The verdict that is certain for an instance that is in `state` after `round`.
    fn outlook(&self, round: Round, state: StateId) -> Verdict {
        let verdict = self.machine.automaton().verdict(state);
        let later = || self.rows.get(round.next())?.decided.iter().find(|decided| decided.0 == state);
        if verdict.is_final() { verdict } else { later().map_or(verdict, |decided| decided.1) }
    }

    fn decide_back_from(&mut self, mut round: Round) {
        let initial = self.machine.automaton().initial();
        while let Some(row) = self.rows.get(round) {
            let by_origin = row.step.arrows.chunk_by(|a, b| a.0 == b.0);
            let decided: SmallVec<_> = by_origin
                .map(|arrows| {
                    (arrows[0].0, Verdict::unanimous(arrows.iter().map(|arrow| self.outlook(round, arrow.1))))
                })
                .filter(|(_, verdict)| verdict.is_final())
                .collect();
            if decided.len() == row.decided.len() {
                return;
            }
            let of_instance = |decided: &[(StateId, Verdict)]| decided.iter().find(|it| it.0 == initial).copied();
            if let (None, Some((_, verdict))) = (of_instance(&row.decided), of_instance(&decided)) {
                self.ready.push((round, verdict));
            }
            if let Some(row) = self.rows.get_mut(round) {
                row.decided = decided;
            }
            round = round.previous();
        }
    }

    /// Hands each newly decided instance to `report`, by its start, oldest first; then collects the
    /// rounds that the others are done with.
    pub fn collect(&mut self, mut report: impl FnMut(Round, bool)) {
        for &(start, _) in &self.ready {
            if let Some(row) = self.rows.get_mut(start) {
                row.reported = true;
            }
        }
        let mut groups = std::mem::take(&mut self.groups);
        groups.retain(|group| {
            let verdict = Verdict::unanimous(group.states.iter().map(|&state| self.outlook(self.settled(), state)));
            if verdict.is_final() {
                let starts = group.starts.iter().flat_map(|&(first, last)| first.through(last));
                self.ready.extend(starts.map(|start| (start, verdict)));
            }
            !verdict.is_final()
        });
        self.groups = groups;
        self.pending -= self.ready.len() as u64;
        self.ready.sort_unstable();
        self.ready.drain(..).for_each(|(start, verdict)| report(start, verdict == Verdict::True));
        while self.advance().is_some() {}
    }

    /// Moves the groups past the first row, unless one of them still waits for an atom of it.
    fn advance(&mut self) -> Option<()> {
        let (round, row) = (self.settled().next(), self.rows.first()?);
        let initial = self.machine.automaton().initial();
        let newcomer = (!row.reported).then(|| Group { states: smallvec![initial], starts: smallvec![(round, round)] });
        let step = |group: &Group| {
            let step = self.machine.step(&group.states, &row.facts.values);
            (step.needs - row.facts.unobserved).is_empty().then_some(step)
        };
        let steps: SmallVec<[_; 4]> = self.groups.iter().chain(&newcomer).map(step).collect::<Option<_>>()?;
        self.work -= row.work();
        self.rows.drop_through(round);
        for (mut group, step) in std::mem::take(&mut self.groups).into_iter().chain(newcomer).zip(steps) {
            group.states.clone_from(&step.to);
            match self.groups.iter_mut().find(|other| other.states == group.states) {
                Some(other) => other.absorb(group),
                None => self.groups.push(group),
            }
        }
        Some(())
    }

    /// The EHEs of the oldest and the newest instances that have not been reported, oldest first.
    pub fn sample(&self, each_end: usize) -> Vec<Cohort> {
        let (start, end, initial) = (self.settled(), self.rows.end(), self.machine.automaton().initial());
        let grouped = self.groups.iter().map(|group| {
            let first = group.starts.iter().map(|range| range.0).min().unwrap_or_default();
            let count = group.starts.iter().map(|range| range.1.since(range.0) + 1).sum();
            (first, count, start, group.states.clone())
        });
        let oldest_end = end.min(start + SAMPLED_ROUNDS);
        let rounds = start.next().through(oldest_end).chain(oldest_end.max(end - SAMPLED_ROUNDS).next().through(end));
        let single = rounds.filter(|&round| self.rows.get(round).is_some_and(|row| !row.reported));
        let mut all: Vec<_> =
            grouped.chain(single.map(|round| (round, 1, round.previous(), smallvec![initial]))).collect();
        all.sort_by_key(|cohort| cohort.0);
        if all.len() > 2 * each_end {
            all.drain(each_end..all.len() - each_end);
        }
        let unfold = |(first, count, since, states): (Round, u64, Round, StateSet)| {
            let mut ehe = Ehe::starting_among(self.machine.clone(), since, states);
            let rows = since.next().through(since + SAMPLED_ROUNDS).map_while(|round| self.rows.get(round));
            rows.for_each(|row| ehe.strands[0].push(&self.machine, row.facts));
            Cohort { first, count, ehe }
        };
        all.into_iter().map(unfold).collect()
    }
}
