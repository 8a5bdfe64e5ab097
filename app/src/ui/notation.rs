//! How names are written: in their component's colour, long or short.

use std::collections::BTreeMap;

use horae_engine::logic::{Formula, Temporal};
use horae_engine::model::{ComponentId, System};
use leptos::prelude::*;

use super::{Math, MathView};

/// Whose each proposition and monitor is, and its short name if it has one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Vocabulary {
    owners: BTreeMap<String, ComponentId>,
    short_names: BTreeMap<String, String>,
}

impl Vocabulary {
    pub fn of(system: &System) -> Self {
        let owned = |proposition| (system.proposition_name(proposition), system.owner(proposition));
        Self::default().with_owners(system.propositions().map(owned))
    }

    /// Adds names that belong to a component, such as the monitors placed on it.
    pub fn with_owners(mut self, owners: impl IntoIterator<Item = (impl Into<String>, ComponentId)>) -> Self {
        self.owners.extend(owners.into_iter().map(|(name, owner)| (name.into(), owner)));
        self
    }

    /// Adds pairs of a long name and its short form.
    pub fn with_short_names(mut self, pairs: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>) -> Self {
        self.short_names.extend(pairs.into_iter().map(|(long, short)| (long.into(), short.into())));
        self
    }
}

/// The vocabulary in force, and whether names are short. Reading through it is reactive.
#[derive(Clone, Copy)]
pub struct Notation {
    vocabulary: Signal<Vocabulary>,
    short: Signal<bool>,
}

impl Notation {
    /// Puts a notation in context for everything below the current component.
    pub fn provide(vocabulary: impl Into<Signal<Vocabulary>>, short: impl Into<Signal<bool>>) {
        provide_context(Self { vocabulary: vocabulary.into(), short: short.into() });
    }

    /// This notation with more owners, which prevail.
    pub fn with_owners(self, owners: Signal<Vec<(String, ComponentId)>>) -> Self {
        Self { vocabulary: Memo::new(move |_| self.vocabulary.get().with_owners(owners.get())).into(), ..self }
    }

    /// The notation in context; without one, names are long and have no colour.
    pub fn current() -> Self {
        use_context().unwrap_or_else(|| Self { vocabulary: Signal::default(), short: Signal::default() })
    }

    /// A proposition or a monitor.
    pub fn name(self, name: &str) -> Math {
        let vocabulary = self.vocabulary.read();
        let short = vocabulary.short_names.get(name).filter(|_| self.short.get());
        Math::name(short.map_or(name, String::as_str)).owned_by(vocabulary.owners.get(name).copied())
    }

    pub fn formula(self, formula: &Formula) -> Math {
        self.temporal(&formula.into())
    }

    pub fn temporal(self, formula: &Temporal) -> Math {
        Math::temporal(formula, |name| self.name(name))
    }
}

/// A formula, typeset.
#[component]
pub fn FormulaView(#[prop(into)] formula: Signal<Temporal>) -> impl IntoView {
    let notation = Notation::current();
    move || view! { <MathView math=notation.temporal(&formula.read()) /> }
}

/// The name of a proposition, a monitor or a state, typeset.
#[component]
pub fn Name(#[prop(into)] name: String) -> impl IntoView {
    let notation = Notation::current();
    move || view! { <MathView math=notation.name(&name) /> }
}
