//! The EHEs of all the instances of one monitor, one started in every round.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::group::Group;
use super::rounds::Rounds;
use super::step::{Outlook, States, Step};
use super::{Ehe, Facts, Machine, Work};
use crate::logic::Verdict;
use crate::model::{Round, StateSet};

/// How far from either end of the pending rounds [`Instances::sample`] looks, and unfolds an EHE.
const SAMPLED_ROUNDS: u64 = 256;
/// Up to this many groups are taken one by one, or in pairs. A timer has a group for each round that it counts.
const FEW_GROUPS: usize = 16;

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

#[derive(Clone, Debug, PartialEq)]
struct Row {
    step: Step,
    outlook: Outlook,
    /// Whether the instance that started in this round has been reported.
    reported: bool,
}

impl Row {
    fn work(&self) -> Work {
        Work { evaluated: self.step.entries, unsettled: self.step.guarded as u64 }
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
    /// The blank step from the initial state alone.
    fresh: Step,
    /// That of the round after the last.
    no_outlook: Outlook,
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
        Self {
            fresh: machine.blank_step(&machine.states([machine.automaton().initial()])),
            no_outlook: machine.no_outlook(),
            machine,
            groups: Vec::new(),
            rows: Rounds::after(Round::START),
            ready: Vec::new(),
            pending: 0,
            work: Work::default(),
        }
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

    /// Whether some round still waits for news.
    pub fn is_waiting(&self) -> bool {
        self.rows.len() > 0
    }

    /// Starts an instance, and extends them all by a round. Nothing is decided until that round has news.
    pub fn respawn(&mut self) {
        let machine = &self.machine;
        let step = match self.rows.last() {
            Some(last) => machine.respawned_step(&last.step),
            None if self.groups.len() > FEW_GROUPS => {
                let states = self.groups.iter().flat_map(|group| group.states.iter()).chain(self.fresh.from.iter());
                machine.blank_step(&machine.states(states.copied()))
            }
            None => {
                let join = |step: Step, group: &Group| machine.widened_step(&step, &group.states);
                self.groups.iter().fold(self.fresh.clone(), join)
            }
        };
        let row = Row { step, outlook: self.no_outlook.clone(), reported: false };
        self.work += row.work();
        self.pending += 1;
        self.rows.push(row);
    }

    /// Rewrites the table with `news`, and counts the entries evaluated and those left unsettled.
    pub fn evaluate(&mut self, news: impl IntoIterator<Item = (Round, Facts)>) -> Work {
        let evaluated = self.work.evaluated;
        for (round, facts) in news {
            let Some(row) = self.rows.get_mut(round) else { continue };
            self.work -= row.work();
            row.step = self.machine.refined_step(&row.step, &facts);
            self.work += row.work();
            self.decide_back_from(round);
        }
        Work { evaluated, unsettled: self.work.unsettled }
    }

    fn decide_back_from(&mut self, mut round: Round) {
        let initial = self.machine.automaton().initial();
        let of_instance = |outlook: &Outlook| outlook.iter().find(|decided| decided.0 == initial).copied();
        let mut after = self.rows.get(round.next()).map_or(&self.no_outlook, |row| &row.outlook).clone();
        while let Some(row) = self.rows.get_mut(round) {
            after = self.machine.outlook_before(&row.step, &after);
            // An outlook only ever grows.
            if after.len() == row.outlook.len() {
                return;
            }
            if let (None, Some((_, verdict))) = (of_instance(&row.outlook), of_instance(&after)) {
                self.ready.push((round, verdict));
            }
            row.outlook = after.clone();
            round = round.previous();
        }
    }

    /// Hands each newly decided instance to `report`, by its start, oldest first; then collects the
    /// rounds that the others are done with.
    pub fn collect(&mut self, mut report: impl FnMut(Round, bool)) {
        let outlook = self.rows.first().map_or(&self.no_outlook, |row| &row.outlook);
        self.groups.retain(|group| {
            let verdict = Verdict::unanimous(group.states.iter().map(|&state| self.machine.prospect(state, outlook)));
            if verdict.is_final() {
                self.ready.extend(group.starts().map(|start| (start, verdict)));
            }
            !verdict.is_final()
        });
        self.pending -= self.ready.len() as u64;
        self.ready.sort_unstable_by_key(|&(start, _)| start);
        for &(start, verdict) in &self.ready {
            report(start, verdict == Verdict::True);
            if let Some(row) = self.rows.get_mut(start) {
                row.reported = true;
            }
        }
        self.ready.clear();
        while self.advance() {}
    }

    /// Moves the groups past the first row, unless one of them still waits for an atom of it.
    fn advance(&mut self) -> bool {
        let Some(row) = self.rows.first() else { return false };
        let step_from = |states: &States| self.machine.moved_step(&row.step, states);
        let newcomer = (!row.reported).then(|| step_from(&self.fresh.from));
        // The row has the states of them all, so none waits unless it does.
        if row.step.waits
            && (newcomer.as_ref().is_some_and(|step| step.waits)
                || self.groups.iter().any(|group| step_from(&group.states).waits))
        {
            return false;
        }
        self.groups.iter_mut().for_each(|group| group.states = step_from(&group.states).to.clone());
        self.work -= row.work();
        let round = self.settled().next();
        self.rows.drop_through(round);
        self.join_equal_groups();
        if let Some(step) = newcomer {
            match self.groups.iter_mut().find(|group| group.states == step.to) {
                Some(group) => group.add(round, round),
                None => self.groups.push(Group::new(step.to.clone(), round)),
            }
        }
        true
    }

    fn join_equal_groups(&mut self) {
        if self.groups.len() > FEW_GROUPS {
            let mut places = FxHashMap::default();
            for group in std::mem::take(&mut self.groups) {
                match *places.entry(StateSet::clone(&group.states)).or_insert(self.groups.len()) {
                    place if place < self.groups.len() => self.groups[place].absorb(group),
                    _ => self.groups.push(group),
                }
            }
            return;
        }
        for later in (1..self.groups.len()).rev() {
            let states = &self.groups[later].states;
            if let Some(earlier) = self.groups[..later].iter().position(|group| group.states == *states) {
                let group = self.groups.swap_remove(later);
                self.groups[earlier].absorb(group);
            }
        }
    }

    /// The EHEs of the oldest and the newest instances that have not been reported, oldest first.
    pub fn sample(&self, each_end: usize) -> Vec<Cohort> {
        let (start, end, initial) = (self.settled(), self.rows.end(), self.machine.automaton().initial());
        let grouped = self.groups.iter().map(|it| (it.first(), it.count(), start, StateSet::clone(&it.states)));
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
            rows.for_each(|row| ehe.strands[0].push(&self.machine, row.step.facts));
            Cohort { first, count, ehe }
        };
        all.into_iter().map(unfold).collect()
    }
}
