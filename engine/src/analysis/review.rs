//! Everything that is wrong with a drawing, found at once, so that an editor can mark it.

use rustc_hash::FxHashMap;

use super::Prospects;
use crate::Id;
use crate::logic::{Bdd, Expr, Formula, MAX_VARIABLES, Node, ParseError, TooComplex, Variable};
use crate::model::{Automaton, ComponentId, Drawing, Edge, Specification, State, StateId, System};

/// Small enough for a review on every keystroke.
const MAX_STEPS: usize = 1 << 16;
const MAX_GUARD_TERMS: usize = 64;

/// The names that the guards of one automaton may use.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scope {
    /// The system, for its propositions.
    pub system: System,
    /// The other monitors.
    pub monitors: Vec<String>,
    /// Whether it is a monitor of a decentralized specification, which sees one component only.
    pub local: bool,
    /// That component, if the specification says. Otherwise the first proposition read decides.
    pub component: Option<ComponentId>,
}

impl Scope {
    /// The scope of the monitor at `position` in `specification`; a centralized one has just one.
    pub fn new(system: &System, specification: &Specification, position: usize) -> Self {
        let (system, local) = (system.clone(), matches!(specification, Specification::Decentralized(_)));
        let monitors = match specification {
            Specification::Decentralized(network) => &network.monitors[..],
            Specification::Centralized(_) => &[],
        };
        let component = monitors.get(position).and_then(|monitor| system.find_component(monitor.component.as_ref()?));
        let others = monitors.iter().enumerate().filter(|&(other, _)| other != position);
        Self { monitors: others.map(|(_, monitor)| monitor.name.clone()).collect(), system, local, component }
    }

    /// The propositions and monitors that a guard can read, to complete what is being typed.
    pub fn names(&self) -> Vec<&str> {
        let visible =
            self.system.propositions().filter(|&id| self.component.is_none_or(|it| it == self.system.owner(id)));
        visible.map(|id| self.system.proposition_name(id)).chain(self.monitors.iter().map(String::as_str)).collect()
    }

    /// Reads a guard, or a formula, in which every name of the scope is that name.
    pub fn parse(&self, text: &str) -> Result<Formula, ParseError> {
        let mut declared = self.system.proposition_names();
        declared.extend(self.monitors.iter().map(String::as_str));
        Formula::parse_with(text, &declared)
    }
}

/// A fault of a drawing, or a likely slip. States and transitions go by their positions in it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Problem {
    /// No state is the initial one.
    NoInitialState,
    /// An earlier state has the same name.
    RepeatedName { state: usize },
    /// The transition leaves or enters a state that does not exist.
    Dangling { transition: usize },
    /// The guard is empty, or is not a formula.
    Syntax { transition: usize, error: ParseError },
    /// The guard has a temporal operator.
    NotBoolean { transition: usize },
    /// The guard reads a name that is neither a proposition nor another monitor.
    UnknownName { transition: usize, name: String },
    /// The guard reads a proposition of `owner`, while the monitor is on `host`.
    Unseen { transition: usize, proposition: String, owner: ComponentId, host: ComponentId },
    /// Two transitions to different states can both be taken, as on `example`.
    Overlap { transitions: [usize; 2], example: Expr<String> },
    /// Some events have no transition. `missing` is the guard that covers exactly those.
    Incomplete { state: usize, missing: Formula },
    /// No event satisfies the guard.
    NeverTaken { transition: usize },
    /// The transition leaves a state with a final verdict, which a run never does.
    LeavesFinal { transition: usize },
    /// No trace leads to the state.
    Unreachable { state: usize },
    /// No final verdict can follow the state.
    Hopeless { state: usize },
    /// The guards are too large to check while typing.
    TooComplex,
}

impl Problem {
    /// Whether it keeps the drawing from running. The others are warnings.
    pub fn is_error(&self) -> bool {
        use Problem::{Hopeless, LeavesFinal, NeverTaken, TooComplex, Unreachable};
        !matches!(self, NeverTaken { .. } | LeavesFinal { .. } | Unreachable { .. } | Hopeless { .. } | TooComplex)
    }
}

/// The problems of `drawing`, errors first.
pub fn review(drawing: &Drawing, scope: &Scope) -> Vec<Problem> {
    let bdd = Bdd::with_budget(MAX_STEPS);
    let mut reviewer =
        Reviewer { drawing, scope, host: scope.component, bdd, alphabet: Vec::new(), problems: Vec::new() };
    if reviewer.examine().is_err() {
        reviewer.problems.push(Problem::TooComplex);
    }
    reviewer.problems.sort_by_key(|problem| !problem.is_error());
    reviewer.problems
}

/// A transition between states that exist. One whose guard cannot be read has none.
#[derive(Clone, Copy)]
struct Arrow {
    transition: usize,
    guard: Option<Node>,
    to: usize,
}

struct Reviewer<'a> {
    drawing: &'a Drawing,
    scope: &'a Scope,
    host: Option<ComponentId>,
    bdd: Bdd,
    alphabet: Vec<String>,
    problems: Vec<Problem>,
}

impl Reviewer<'_> {
    fn examine(&mut self) -> Result<(), TooComplex> {
        let Drawing { states, transitions, initial, .. } = self.drawing;
        let mut positions = FxHashMap::default();
        for (state, drawn) in states.iter().enumerate() {
            if *positions.entry(&drawn.name).or_insert(state) != state {
                self.problems.push(Problem::RepeatedName { state });
            }
        }
        let mut leaving = vec![Vec::new(); states.len()];
        for (transition, drawn) in transitions.iter().enumerate() {
            match positions.get(&drawn.from).zip(positions.get(&drawn.to)) {
                Some((&from, &to)) => leaving[from].push(Arrow { transition, guard: self.guard(transition)?, to }),
                None => self.problems.push(Problem::Dangling { transition }),
            }
        }
        for (state, arrows) in leaving.iter().enumerate() {
            if states[state].verdict.is_final() {
                let away = arrows.iter().filter(|arrow| arrow.to != state);
                self.problems.extend(away.map(|arrow| Problem::LeavesFinal { transition: arrow.transition }));
            } else {
                self.check_partition(state, arrows)?;
            }
        }
        match positions.get(initial) {
            Some(&initial) => self.check_prospects(initial, &leaving)?,
            None => self.problems.push(Problem::NoInitialState),
        }
        Ok(())
    }

    fn guard(&mut self, transition: usize) -> Result<Option<Node>, TooComplex> {
        let read = match self.scope.parse(&self.drawing.transitions[transition].guard) {
            Ok(formula) => formula.to_expr().ok_or(Problem::NotBoolean { transition }),
            Err(error) => Err(Problem::Syntax { transition, error }),
        };
        let Ok(expr) = read.map_err(|problem| self.problems.push(problem)) else { return Ok(None) };
        let mut names = expr.atoms();
        let mut seen = rustc_hash::FxHashSet::default();
        names.retain(|&name| seen.insert(name));
        for name in names {
            self.check_name(transition, name);
            if !self.alphabet.contains(name) {
                self.alphabet.push(name.clone());
            }
            if self.alphabet.len() > MAX_VARIABLES {
                return Err(TooComplex { limit: MAX_VARIABLES });
            }
        }
        let variable = |name: &String| Variable::new(self.alphabet.iter().take_while(|&other| other != name).count());
        let guard = expr.to_node(&mut self.bdd, &variable)?;
        self.problems.extend((guard == Node::FALSE).then_some(Problem::NeverTaken { transition }));
        Ok(Some(guard))
    }

    fn check_name(&mut self, transition: usize, name: &String) {
        match self.scope.system.find_proposition(name).map(|id| self.scope.system.owner(id)) {
            None if !self.scope.monitors.contains(name) => {
                self.problems.push(Problem::UnknownName { transition, name: name.clone() });
            }
            Some(owner) if self.scope.local && *self.host.get_or_insert(owner) != owner => {
                let unseen = |host| Problem::Unseen { transition, proposition: name.clone(), owner, host };
                self.problems.extend(self.host.map(unseen));
            }
            _ => {}
        }
    }

    /// Exactly one target for each event.
    fn check_partition(&mut self, state: usize, arrows: &[Arrow]) -> Result<(), TooComplex> {
        let readable: Vec<_> = arrows.iter().filter_map(|arrow| Some((arrow, arrow.guard?))).collect();
        let mut missing = Node::TRUE;
        for (position, &(arrow, guard)) in readable.iter().enumerate() {
            self.bdd.spend(position)?;
            for &(earlier, other) in readable[..position].iter().filter(|(earlier, _)| earlier.to != arrow.to) {
                let both = self.bdd.and(other, guard)?;
                let transitions = [earlier.transition, arrow.transition];
                let overlap = |example| Problem::Overlap { transitions, example };
                self.problems.extend(self.bdd.example(both, &self.alphabet).map(overlap));
            }
            missing = self.bdd.minus(missing, guard)?;
        }
        if missing != Node::FALSE && readable.len() == arrows.len() {
            let short =
                self.bdd.short_formula(missing, MAX_GUARD_TERMS).ok_or(TooComplex { limit: MAX_GUARD_TERMS })?;
            let missing = Formula::from_expr(&short.map(&|variable| self.alphabet[variable.index()].clone()));
            self.problems.push(Problem::Incomplete { state, missing });
        }
        Ok(())
    }

    /// A guard that cannot be read yet gets the benefit of the doubt.
    fn check_prospects(&mut self, initial: usize, leaving: &[Vec<Arrow>]) -> Result<(), TooComplex> {
        let edge = |arrow: &Arrow| Edge { guard: arrow.guard.unwrap_or(Node::TRUE), to: StateId::new(arrow.to) };
        let states = self.drawing.states.iter().zip(leaving).map(|(drawn, arrows)| State {
            name: String::new(),
            verdict: drawn.verdict,
            edges: arrows.iter().map(edge).collect(),
        });
        let graph = Automaton::new(Vec::new(), &mut self.bdd, states.collect(), StateId::new(initial))?;
        let prospects = Prospects::of(&graph);
        self.problems.extend(graph.states().filter_map(|id| match id.index() {
            state if !prospects.is_reachable(id) => Some(Problem::Unreachable { state }),
            state => prospects.is_hopeless(id).then_some(Problem::Hopeless { state }),
        }));
        Ok(())
    }
}
