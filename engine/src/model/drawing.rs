//! An automaton as a user draws it: it may be half finished, and it has a shape on the page.

use serde::{Deserialize, Deserializer, Serialize, de};

use super::{Automaton, AutomatonError, Edge, State, StateId};
use crate::Id;
use crate::logic::{Bdd, Formula, MAX_VARIABLES, ParseError, Temporal, Variable, Verdict};

/// The most states in a drawing.
pub const MAX_DRAWN_STATES: usize = 10_000;

/// A state of a [`Drawing`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DrawnState {
    /// Its name, which no other state has.
    pub name: String,
    /// Its verdict.
    #[serde(default)]
    pub verdict: Verdict,
    /// Its centre on the canvas, unless it is laid out automatically.
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "position")]
    pub position: Option<[f64; 2]>,
}

/// Read as an array, a longer list in TOML would lose its end without a word.
fn position<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<[f64; 2]>, D::Error> {
    let pair = |list: Vec<f64>| list[..].try_into().map_err(|_| de::Error::invalid_length(list.len(), &"a list of 2"));
    Option::deserialize(deserializer)?.map(pair).transpose()
}

impl DrawnState {
    /// A state with no position.
    pub fn new(name: impl Into<String>, verdict: Verdict) -> Self {
        Self { name: name.into(), verdict, position: None }
    }
}

/// A transition of a [`Drawing`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DrawnTransition {
    /// The name of the state that it leaves.
    pub from: String,
    /// The name of the state that it enters.
    pub to: String,
    /// A Boolean formula, as typed.
    pub guard: String,
    /// How the user has bent it: the offset of its middle, or the angle of a loop.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bend: Option<f64>,
}

impl DrawnTransition {
    /// A transition that is routed automatically.
    pub fn new(from: impl Into<String>, guard: impl Into<String>, to: impl Into<String>) -> Self {
        Self { from: from.into(), to: to.into(), guard: guard.into(), bend: None }
    }
}

/// States and transitions as the user left them. [`Drawing::to_automaton`] checks them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Drawing {
    /// The name of the initial state.
    pub initial: String,
    /// The states, by [`StateId`].
    pub states: Vec<DrawnState>,
    /// The transitions. Those that leave a state with a final verdict are ignored: it is a sink.
    pub transitions: Vec<DrawnTransition>,
    /// The timed formula that defines the automaton, in the place of states and transitions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) formula: Option<Box<Temporal>>,
}

/// Why a [`Drawing`] is not a monitor.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum DrawingError {
    #[error("the automaton has no initial state")]
    NoInitialState,
    #[error("the automaton has more than {MAX_DRAWN_STATES} states, which is the limit")]
    TooManyStates,
    #[error("two states are called {0}")]
    RepeatedState(String),
    #[error("the automaton has no state called {0}")]
    UnknownState(String),
    #[error("the guard from {from} to {to}: {error}")]
    Syntax { from: String, to: String, error: Box<ParseError> },
    #[error(
        "the guard from {from} to {to} must be a Boolean formula: no temporal operator, and no more than a few nested xor or <->"
    )]
    NotBoolean { from: String, to: String },
    #[error(
        "the guard from {from} to {to} is too long to write out: it passes the limit of {} terms",
        Automaton::MAX_GUARD_TERMS
    )]
    LongGuard { from: String, to: String },
    #[error(transparent)]
    Automaton(#[from] AutomatonError),
    /// The formula that defines it exceeds a limit of synthesis.
    #[error("{0}")]
    TooLarge(String),
}

impl Drawing {
    /// A drawing of these states and transitions.
    pub fn new(initial: impl Into<String>, states: Vec<DrawnState>, transitions: Vec<DrawnTransition>) -> Self {
        Self { initial: initial.into(), states, transitions, formula: None }
    }

    /// `automaton`, with no positions, and without the loops of its final states.
    pub fn from_automaton(automaton: &Automaton) -> Result<Self, DrawingError> {
        let name = |state| automaton.name(state).to_owned();
        let transition = |(from, to)| {
            let guard =
                automaton.guard(from, to).ok_or_else(|| DrawingError::LongGuard { from: name(from), to: name(to) })?;
            let guard = Formula::from_expr(&guard.map(&|variable| automaton.alphabet()[variable.index()].clone()));
            Ok(DrawnTransition::new(name(from), guard.to_string(), name(to)))
        };
        let open = automaton.states().filter(|&state| !automaton.verdict(state).is_final());
        let transitions = open.flat_map(|from| automaton.targets(from).map(move |to| (from, to))).map(transition);
        let states = automaton.states().map(|state| DrawnState::new(name(state), automaton.verdict(state)));
        Ok(Self::new(name(automaton.initial()), states.collect(), transitions.collect::<Result<_, DrawingError>>()?))
    }

    /// The monitor that its states and transitions show.
    pub(crate) fn as_drawn(&self, declared: &[&str]) -> Result<Automaton, DrawingError> {
        if self.states.len() > MAX_DRAWN_STATES {
            return Err(DrawingError::TooManyStates);
        }
        if self.initial.is_empty() {
            return Err(DrawingError::NoInitialState);
        }
        let mut ids = rustc_hash::FxHashMap::default();
        let mut states = Vec::new();
        for DrawnState { name, verdict, .. } in &self.states {
            if ids.insert(name, StateId::new(states.len())).is_some() {
                return Err(DrawingError::RepeatedState(name.clone()));
            }
            states.push(State { name: name.clone(), verdict: *verdict, edges: Vec::new() });
        }
        let id = |name: &String| ids.get(name).copied().ok_or_else(|| DrawingError::UnknownState(name.clone()));

        let (mut bdd, mut alphabet) = (Bdd::default(), Vec::new());
        for DrawnTransition { from, to, guard, .. } in &self.transitions {
            let guard = Formula::parse_with(guard, declared)
                .map_err(|error| DrawingError::Syntax { from: from.clone(), to: to.clone(), error: error.into() })?
                .to_expr()
                .ok_or_else(|| DrawingError::NotBoolean { from: from.clone(), to: to.clone() })?;
            for name in guard.atoms() {
                if !alphabet.contains(name) {
                    alphabet.push(name.clone());
                }
            }
            if alphabet.len() > MAX_VARIABLES {
                return Err(AutomatonError::TooManyVariables(alphabet.len()).into());
            }
            let variable = |name: &String| Variable::new(alphabet.iter().take_while(|&other| other != name).count());
            let guard = guard.to_node(&mut bdd, &variable).map_err(AutomatonError::from)?;
            states[id(from)?.index()].edges.push(Edge { guard, to: id(to)? });
        }
        Ok(Automaton::checked(alphabet, &mut bdd, states, id(&self.initial)?)?)
    }
}
