//! What must hold: one property of the whole system, or monitors that refer to each other.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::{Drawing, PropositionId};
use crate::id::define_id;
use crate::logic::{Formula, Temporal};

define_id! {
    /// A monitor of a deployment, or of a decentralized specification.
    MonitorId
}

/// What a variable of a guard stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Source {
    /// A proposition, as its component observes it in that round.
    Proposition(PropositionId),
    /// The verdict of a fresh instance of a monitor, started in that round.
    Monitor(MonitorId),
}

/// What one monitor checks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Property {
    /// An LTL formula.
    Formula(Formula),
    /// An automaton: as drawn, or that of a formula with bounds or past operators, which [`Property::temporal`] gives.
    Automaton(Drawing),
}

impl Property {
    /// The formula, unless it is an automaton.
    pub fn formula(&self) -> Option<&Formula> {
        match self {
            Self::Formula(formula) => Some(formula),
            Self::Automaton(_) => None,
        }
    }

    /// The formula, plain or timed, unless it is a drawn automaton.
    pub fn temporal(&self) -> Option<Cow<'_, Temporal>> {
        match self {
            Self::Formula(formula) => Some(Cow::Owned(formula.into())),
            Self::Automaton(drawing) => drawing.formula.as_deref().map(Cow::Borrowed),
        }
    }

    /// The automaton, if it is drawn and not defined by a formula.
    pub fn drawing(&self) -> Option<&Drawing> {
        match self {
            Self::Automaton(drawing) if drawing.formula.is_none() => Some(drawing),
            _ => None,
        }
    }
}

/// Plain LTL is a [`Property::Formula`]. Any other formula is the automaton that it defines.
impl From<Temporal> for Property {
    fn from(formula: Temporal) -> Self {
        match formula.plain() {
            Some(plain) => Self::Formula(plain),
            None => Self::Automaton(Drawing { formula: Some(Box::new(formula)), ..Drawing::default() }),
        }
    }
}

/// A monitor of a decentralized specification.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NamedMonitor {
    /// What other monitors call it.
    pub name: String,
    /// What it checks, over one component's propositions and the names of other monitors.
    pub property: Property,
    /// The component that it is placed on, where that is not left to the engine.
    pub component: Option<String>,
}

impl NamedMonitor {
    /// A monitor that is not placed.
    pub fn new(name: impl Into<String>, property: Property) -> Self {
        Self { name: name.into(), property, component: None }
    }
}

/// Monitors that refer to each other, and the one whose verdict counts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Decentralized {
    /// The name of the root monitor.
    pub root: String,
    /// The monitors, by [`MonitorId`].
    pub monitors: Vec<NamedMonitor>,
}

/// What a system is monitored against.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Specification {
    /// One property, over the propositions of any components.
    Centralized(Property),
    /// A network of monitors.
    Decentralized(Decentralized),
}

impl From<Formula> for Specification {
    fn from(formula: Formula) -> Self {
        Self::Centralized(Property::Formula(formula))
    }
}

impl From<Temporal> for Specification {
    fn from(formula: Temporal) -> Self {
        Self::Centralized(formula.into())
    }
}

impl Specification {
    /// The formula, plain or timed, if the whole specification is one.
    pub fn temporal(&self) -> Option<Cow<'_, Temporal>> {
        match self {
            Self::Centralized(property) => property.temporal(),
            Self::Decentralized(_) => None,
        }
    }
}
