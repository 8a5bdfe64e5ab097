//! The engine's review of a drawing, put in words and pinned on its states and transitions.

use horae_engine::analysis::{Problem, Scope, review};
use horae_engine::model::Drawing;

use super::edits::Item;
use crate::ui::{Math, Notation};

/// A stretch of a sentence.
#[derive(Clone, Debug, PartialEq)]
pub enum Phrase {
    Text(String),
    Math(Math),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub problem: Problem,
    pub items: Vec<Item>,
    pub words: Vec<Phrase>,
}

impl Finding {
    pub fn severity(&self) -> &'static str {
        if self.problem.is_error() { "error" } else { "warning" }
    }

    /// The guard that `of` lacks, if that is what was found.
    pub fn missing_guard(&self, of: usize) -> Option<String> {
        match &self.problem {
            Problem::Incomplete { state, missing } if *state == of => Some(missing.to_string()),
            _ => None,
        }
    }
}

pub fn find(drawing: &Drawing, scope: &Scope, notation: Notation) -> Vec<Finding> {
    // A state that is yet to be connected is reported as that alone.
    let is_premature = |problem: &Problem| matches!(*problem, Problem::Hopeless { state } if !is_left(drawing, state));
    review(drawing, scope)
        .into_iter()
        .filter(|problem| !is_premature(problem))
        .map(|problem| word(problem, drawing, scope, notation))
        .collect()
}

fn word(problem: Problem, drawing: &Drawing, scope: &Scope, notation: Notation) -> Finding {
    let text = |text: &str| Phrase::Text(text.into());
    let about = |item: Item, mut words: Vec<Phrase>| {
        words.insert(0, Phrase::Math(subject(drawing, item)));
        (vec![item], words)
    };
    let of_state = |state: &usize, words: &str| about(Item::State(*state), vec![text(words)]);
    let of_transition = |transition: &usize, words: &str| about(Item::Transition(*transition), vec![text(words)]);
    let reads = |transition: &usize, name: &str, words: &str| {
        about(Item::Transition(*transition), vec![text(" reads "), Phrase::Math(notation.name(name)), text(words)])
    };
    let (items, words) = match &problem {
        Problem::NoInitialState => (Vec::new(), vec![text("No state is initial. Select one and press Initial.")]),
        Problem::RepeatedName { state } => of_state(state, " is the name of two states."),
        Problem::Dangling { transition } => of_transition(transition, " names a state that does not exist."),
        Problem::Syntax { transition, .. } if drawing.transitions[*transition].guard.trim().is_empty() => {
            of_transition(transition, " has no guard.")
        }
        Problem::Syntax { transition, error } => {
            of_transition(transition, &format!(", column {}: {}", error.column, error.message().replace('`', "")))
        }
        Problem::NotBoolean { transition } => {
            of_transition(transition, " needs a Boolean guard, with no temporal operator.")
        }
        Problem::UnknownName { transition, name } => reads(transition, name, ", which is no proposition or monitor."),
        Problem::Unseen { transition, proposition, owner, host } => {
            let [owner, host] = [*owner, *host].map(|component| scope.system.component_name(component));
            reads(transition, proposition, &format!(", which {host} cannot see: it belongs to {owner}."))
        }
        Problem::Overlap { transitions, example } => {
            let items = transitions.map(Item::Transition);
            let [first, second] = items.map(|item| Phrase::Math(subject(drawing, item)));
            let example = Phrase::Math(Math::expr(example, &|name| notation.name(name)));
            (items.into(), vec![first, text(" and "), second, text(" overlap: both are taken on "), example, text(".")])
        }
        Problem::Incomplete { state, .. } if !is_left(drawing, *state) => {
            of_state(state, " has no transition. Connect it, or give it a verdict.")
        }
        Problem::Incomplete { state, missing } => {
            let missing = Phrase::Math(notation.formula(missing));
            about(Item::State(*state), vec![text(" has no transition on "), missing, text(".")])
        }
        Problem::NeverTaken { transition } => of_transition(transition, " is never taken: its guard cannot hold."),
        Problem::LeavesFinal { transition } => {
            of_transition(transition, " leaves a final state. A verdict never changes, so it is ignored.")
        }
        Problem::Unreachable { state } => of_state(state, " is unreachable from the initial state."),
        Problem::Hopeless { state } => of_state(state, " is hopeless: no verdict can follow it."),
        _ => (Vec::new(), vec![text("The guards are too large to check while you type.")]),
    };
    Finding { problem, items, words }
}

fn is_left(drawing: &Drawing, state: usize) -> bool {
    drawing.transitions.iter().any(|transition| transition.from == drawing.states[state].name)
}

fn subject(drawing: &Drawing, item: Item) -> Math {
    match item {
        Item::State(state) => Math::name(&drawing.states[state].name),
        Item::Transition(transition) => {
            let transition = &drawing.transitions[transition];
            Math::name(&transition.from).then(Math::plain("\u{a0}→\u{a0}")).then(Math::name(&transition.to))
        }
    }
}
