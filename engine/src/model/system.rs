//! The components of a system, what each observes, and the links between them.

use serde::{Deserialize, Serialize};

use super::MAX_DELAY;
use crate::Id;
use crate::id::define_id;
use crate::logic::{IdSet, MAX_VARIABLES};

const MAX_COMPONENTS: usize = 256;

define_id! {
    /// A component, by order of declaration.
    ComponentId
}

define_id! {
    /// An atomic proposition, by order of declaration: those of the first component come first.
    PropositionId
}

/// A one-way channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Link {
    /// The sender.
    pub from: ComponentId,
    /// The receiver.
    pub to: ComponentId,
    /// The rounds that a message takes, where it is not the run's delay.
    pub delay: Option<u32>,
}

/// Why components and links do not make a [`System`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SystemError {
    #[error("the system has no component")]
    NoComponent,
    #[error("a component or a proposition has an empty name")]
    EmptyName,
    #[error("component {0} is declared twice")]
    RepeatedComponent(String),
    #[error("component {component} declares proposition {proposition} twice")]
    RepeatedProposition { proposition: String, component: String },
    #[error("proposition {proposition} has two owners, {first} and {second}; only one component may observe it")]
    TwoOwners { proposition: String, first: String, second: String },
    #[error("the system has more than {MAX_COMPONENTS} components, which is the limit")]
    TooManyComponents,
    #[error("the system has more than {MAX_VARIABLES} propositions, which is the limit")]
    TooManyPropositions,
    #[error("a link joins a component that the system does not have")]
    StrayLink,
    #[error("the link from {from} to {to} has delay {delay}; a delay is from 1 to {MAX_DELAY} rounds")]
    LinkDelay { from: String, to: String, delay: u32 },
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Component {
    name: String,
    observes: IdSet<PropositionId>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Proposition {
    name: String,
    owner: ComponentId,
}

/// Components that each observe propositions of their own, and the links between them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct System {
    components: Vec<Component>,
    propositions: Vec<Proposition>,
    links: Option<Vec<Link>>,
}

impl System {
    /// Components, each a name and its propositions, that all reach each other directly.
    pub fn new<C, P>(components: impl IntoIterator<Item = (C, P)>) -> Result<Self, SystemError>
    where
        C: Into<String>,
        P: IntoIterator<Item: Into<String>>,
    {
        let mut system = Self { components: Vec::new(), propositions: Vec::new(), links: None };
        for (name, propositions) in components {
            let owner = system.add_component(name.into())?;
            for proposition in propositions {
                system.add_proposition(proposition.into(), owner)?;
            }
        }
        if system.components.is_empty() { Err(SystemError::NoComponent) } else { Ok(system) }
    }

    fn add_component(&mut self, name: String) -> Result<ComponentId, SystemError> {
        if name.is_empty() {
            return Err(SystemError::EmptyName);
        }
        if self.find_component(&name).is_some() {
            return Err(SystemError::RepeatedComponent(name));
        }
        if self.components.len() == MAX_COMPONENTS {
            return Err(SystemError::TooManyComponents);
        }
        self.components.push(Component { name, observes: IdSet::default() });
        Ok(ComponentId::new(self.components.len() - 1))
    }

    fn add_proposition(&mut self, name: String, owner: ComponentId) -> Result<(), SystemError> {
        if name.is_empty() {
            return Err(SystemError::EmptyName);
        }
        if let Some(earlier) = self.find_proposition(&name) {
            let [first, second] = [self.owner(earlier), owner].map(|id| self.component_name(id).to_owned());
            return Err(if first == second {
                SystemError::RepeatedProposition { proposition: name, component: first }
            } else {
                SystemError::TwoOwners { proposition: name, first, second }
            });
        }
        if self.propositions.len() == MAX_VARIABLES {
            return Err(SystemError::TooManyPropositions);
        }
        self.components[owner.index()].observes.set(PropositionId::new(self.propositions.len()), true);
        self.propositions.push(Proposition { name, owner });
        Ok(())
    }

    /// The same components with these links alone; with `None`, everyone reaches everyone.
    pub fn with_links(self, links: Option<Vec<Link>>) -> Result<Self, SystemError> {
        for link in links.iter().flatten() {
            if link.from.max(link.to).index() >= self.components.len() {
                return Err(SystemError::StrayLink);
            }
            if let Some(delay) = link.delay.filter(|delay| !(1..=MAX_DELAY).contains(delay)) {
                let [from, to] = [link.from, link.to].map(|id| self.component_name(id).to_owned());
                return Err(SystemError::LinkDelay { from, to, delay });
            }
        }
        Ok(Self { links, ..self })
    }

    /// The links; `None` where everyone reaches everyone.
    pub fn links(&self) -> Option<&[Link]> {
        self.links.as_deref()
    }

    /// All the components.
    pub fn components(&self) -> impl DoubleEndedIterator<Item = ComponentId> + ExactSizeIterator + Clone + use<> {
        ComponentId::all(self.components.len())
    }

    /// All the propositions.
    pub fn propositions(&self) -> impl DoubleEndedIterator<Item = PropositionId> + ExactSizeIterator + Clone + use<> {
        PropositionId::all(self.propositions.len())
    }

    /// The name of `component`.
    pub fn component_name(&self, component: ComponentId) -> &str {
        &self.components[component.index()].name
    }

    /// The name of `proposition`.
    pub fn proposition_name(&self, proposition: PropositionId) -> &str {
        &self.propositions[proposition.index()].name
    }

    /// The names of all the propositions, in order: what a formula over this system may declare.
    pub fn proposition_names(&self) -> Vec<&str> {
        self.propositions.iter().map(|proposition| proposition.name.as_str()).collect()
    }

    /// The propositions that `component` observes.
    pub fn observed_by(&self, component: ComponentId) -> IdSet<PropositionId> {
        self.components[component.index()].observes
    }

    /// The component that observes `proposition` (the paper's `lu`).
    pub fn owner(&self, proposition: PropositionId) -> ComponentId {
        self.propositions[proposition.index()].owner
    }

    /// Whether it says no more than that each proposition is a component of its own, as where a scenario has no
    /// `[components]`. A trace's header may then know better.
    pub fn is_implied(&self) -> bool {
        self.links().is_none()
            && self.components().len() == self.propositions().len()
            && self.propositions().all(|id| self.proposition_name(id) == self.component_name(self.owner(id)))
    }

    /// The component called `name`.
    pub fn find_component(&self, name: &str) -> Option<ComponentId> {
        self.components().find(|&id| self.component_name(id) == name)
    }

    /// The proposition called `name`.
    pub fn find_proposition(&self, name: &str) -> Option<PropositionId> {
        self.propositions().find(|&id| self.proposition_name(id) == name)
    }
}
