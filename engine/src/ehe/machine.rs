//! An automaton wired to what it reads, and its transitions under partial knowledge.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Facts;
use crate::Id;
use crate::logic::{Bdd, IdSet, Node, Valuation, Variable};
use crate::model::{Automaton, Event, PropositionId, Source, StateId, StateSet};

/// Past this many steps the cache starts afresh, so that memory stays flat on any trace.
const MAX_CACHED_STEPS: usize = 1 << 13;

type StepKey = (StateSet, Valuation<Variable>);

/// The transitions that remain from some states, once some atoms of a round are known.
#[derive(Debug)]
pub(super) struct Step {
    pub from: StateSet,
    pub to: StateSet,
    /// The transitions whose residual guard is satisfiable, ordered by origin.
    pub arrows: Vec<(StateId, StateId)>,
    /// The atoms that some residual guard still depends on.
    pub needs: IdSet<Variable>,
    /// How many of the states `to` are entered under a guard that is not constant.
    pub guarded: usize,
    /// The size of the row in a message, worked out when one is first sent.
    pub size: OnceCell<u64>,
}

/// An automaton, and the source of each variable of its guards.
///
/// Rounds differ in their time stamps alone, so the rewriting of guards is done once for each set
/// of states and of values, and shared by every round, monitor and run that uses this machine.
#[derive(Debug)]
pub struct Machine {
    automaton: Rc<Automaton>,
    sources: Vec<Source>,
    steps: RefCell<FxHashMap<StepKey, Rc<Step>>>,
}

impl Machine {
    /// Wires `automaton` by the names of its alphabet. The error is the first name without a source.
    pub fn new(automaton: Rc<Automaton>, source: impl Fn(&str) -> Option<Source>) -> Result<Rc<Self>, String> {
        let sources = automaton.alphabet().iter().map(|name| source(name).ok_or_else(|| name.clone()));
        Ok(Rc::new(Self { sources: sources.collect::<Result<_, _>>()?, automaton, steps: RefCell::default() }))
    }

    /// The automaton.
    pub fn automaton(&self) -> &Rc<Automaton> {
        &self.automaton
    }

    /// What `variable` stands for.
    pub fn source(&self, variable: Variable) -> Source {
        self.sources[variable.index()]
    }

    /// Each variable, and what it stands for.
    pub fn sources(&self) -> impl Iterator<Item = (Variable, Source)> {
        Variable::all(self.sources.len()).zip(self.sources.iter().copied())
    }

    /// The variable that stands for `source`, if it reads it.
    pub fn variable(&self, source: Source) -> Option<Variable> {
        self.sources.iter().position(|&other| other == source).map(Variable::new)
    }

    /// The variables that stand for some of `propositions`.
    pub fn variables_of(&self, propositions: IdSet<PropositionId>) -> IdSet<Variable> {
        let among = |source| matches!(source, Source::Proposition(proposition) if propositions.contains(proposition));
        self.sources().filter(|&(_, source)| among(source)).map(|(variable, _)| variable).collect()
    }

    /// What `event` says of the propositions `watched`. Those that it lacks were not observed.
    pub fn read(&self, event: &Event, watched: impl Fn(PropositionId) -> bool) -> Facts {
        let mut facts = Facts::default();
        for (variable, source) in self.sources() {
            if let Source::Proposition(proposition) = source
                && watched(proposition)
            {
                match event.get(proposition) {
                    None => facts.unobserved.set(variable, true),
                    value => facts.values.set(variable, value),
                }
            }
        }
        facts
    }

    pub(super) fn step(&self, from: &[StateId], values: &Valuation<Variable>) -> Rc<Step> {
        let mut steps = self.steps.borrow_mut();
        if steps.len() >= MAX_CACHED_STEPS {
            steps.clear();
        }
        let step = steps.entry((StateSet::from_slice(from), *values));
        step.or_insert_with(|| Rc::new(self.compute_step(from, values))).clone()
    }

    fn compute_step(&self, from: &[StateId], values: &Valuation<Variable>) -> Step {
        let mut bdd = Bdd::default();
        let residuals = self.residuals(&mut bdd, from, values);
        let targets = |keep: &dyn Fn(Node) -> bool| {
            let mut targets: StateSet = residuals.iter().filter(|(_, guard, _)| keep(*guard)).map(|r| r.2).collect();
            targets.sort_unstable();
            targets.dedup();
            targets
        };
        Step {
            from: StateSet::from_slice(from),
            to: targets(&|_| true),
            arrows: residuals.iter().map(|&(from, _, to)| (from, to)).collect(),
            needs: residuals.iter().flat_map(|&(_, guard, _)| bdd.tests(guard)).map(|test| test.variable).collect(),
            guarded: targets(&|guard| guard != Node::TRUE).len(),
            size: OnceCell::new(),
        }
    }

    /// The satisfiable transitions out of `states`, their guards rewritten with `values` into `bdd`.
    pub(super) fn residuals(
        &self,
        bdd: &mut Bdd,
        states: &[StateId],
        values: &Valuation<Variable>,
    ) -> Vec<(StateId, Node, StateId)> {
        let edges = states.iter().flat_map(|&from| self.automaton.edges(from).iter().map(move |edge| (from, edge)));
        edges
            .map(|(from, edge)| (from, bdd.import(self.automaton.guards(), edge.guard, &|v| values.get(v)), edge.to))
            .filter(|&(_, guard, _)| guard != Node::FALSE)
            .collect()
    }
}
