//! The names that formulas and guards read.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::EditError;
use crate::logic::{Formula, Temporal};
use crate::model::{NamedMonitor, Property, Requirement, Scenario, Specification};

/// An old name and the new one.
type Renaming<'a> = Option<(&'a str, &'a str)>;

/// The names that a formula or a guard of `scenario` may read: its propositions, then its monitors.
pub fn declared_names(scenario: &Scenario) -> Vec<String> {
    let monitors = named_monitors(scenario).iter().map(|monitor| monitor.name.as_str());
    scenario.system.proposition_names().into_iter().chain(monitors).map(str::to_owned).collect()
}

/// The names that `scenario` reads but does not declare, each once.
pub fn unobserved_names(scenario: &Scenario) -> Vec<String> {
    let declared = declared_names(scenario);
    let read = match &scenario.specification {
        Specification::Centralized(property) => read_by(property, &declared),
        Specification::Decentralized(it) => {
            it.monitors.iter().flat_map(|it| read_by(&it.property, &declared)).collect()
        }
    };
    read.into_iter().filter(|name| !declared.contains(name)).collect()
}

pub(super) fn read_by(property: &Property, declared: &[String]) -> IndexSet<String, FxBuildHasher> {
    let names = |formula: &Formula| formula.propositions().into_iter().map(str::to_owned).collect::<Vec<_>>();
    let declared = borrowed(declared);
    let in_guard = |guard: &str| match Formula::parse_with(guard, &declared) {
        Ok(formula) if formula.to_expr().is_some() => names(&formula),
        // A guard has no temporal operator, so `Fire` is a name there and not `F ire`.
        Ok(_) => {
            let words: Vec<_> = guard.split(is_separator).filter(|word| word.len() > 1).collect();
            let literal = Formula::parse_with(guard, &[declared.as_slice(), &words].concat());
            literal.iter().flat_map(names).collect()
        }
        Err(_) => Vec::new(),
    };
    match property.temporal() {
        Some(formula) => formula.propositions().into_iter().map(str::to_owned).collect(),
        None => property.drawing().iter().flat_map(|it| &it.transitions).flat_map(|it| in_guard(&it.guard)).collect(),
    }
}

pub(super) fn trimmed(name: &str) -> Result<String, EditError> {
    Some(name.trim().to_owned()).filter(|name| !name.is_empty()).ok_or(EditError::EmptyName)
}

/// `name` without its surrounding spaces, if no proposition or monitor has it.
pub(super) fn available(scenario: &Scenario, name: &str) -> Result<String, EditError> {
    match trimmed(name)? {
        name if scenario.system.find_proposition(&name).is_some() => Err(EditError::NameTaken(name, "proposition")),
        name if named_monitors(scenario).iter().any(|it| it.name == name) => Err(EditError::NameTaken(name, "monitor")),
        name => Ok(name),
    }
}

pub(super) fn properties_mut(specification: &mut Specification) -> Vec<&mut Property> {
    match specification {
        Specification::Centralized(property) => vec![property],
        Specification::Decentralized(network) => network.monitors.iter_mut().map(|it| &mut it.property).collect(),
    }
}

/// Keeps the meaning that formulas and guards had when the `former` names were declared.
pub(super) fn respell(scenario: &mut Scenario, former: &[String], renaming: Renaming<'_>) {
    let declared = declared_names(scenario);
    let (former, declared) = (borrowed(former), borrowed(&declared));
    let rename = |Requirement { name, formula }| Requirement { name, formula: renamed(formula, renaming) };
    let requirements = scenario.requirements().iter().cloned().map(rename).collect();
    for property in properties_mut(&mut scenario.specification) {
        if let Some(formula) = property.temporal() {
            *property = renamed(formula.into_owned(), renaming).into();
        } else if let Property::Automaton(drawing) = property {
            for transition in &mut drawing.transitions {
                transition.guard = respelled(&transition.guard, &former, &declared, renaming);
            }
        }
    }
    scenario.requirements = requirements;
}

/// A guard stays as it was typed, unless that would read differently. A half-finished one is renamed word by word.
fn respelled(guard: &str, former: &[&str], declared: &[&str], renaming: Renaming<'_>) -> String {
    let word_by_word = guard.split_inclusive(is_separator).flat_map(|piece| {
        let word = piece.trim_end_matches(is_separator);
        [renaming.filter(|&(old, _)| old == word).map_or(word, |(_, new)| new), &piece[word.len()..]]
    });
    let typed: String = word_by_word.collect();
    match Formula::parse_with(guard, former) {
        Ok(meant) if meant.to_expr().is_some() => {
            let meant = renamed(Temporal::from(&meant), renaming);
            if Temporal::parse_with(&typed, declared, None).as_ref() == Ok(&meant) { typed } else { meant.to_string() }
        }
        _ => typed,
    }
}

fn renamed(mut formula: Temporal, renaming: Renaming<'_>) -> Temporal {
    let Some((old, new)) = renaming else { return formula };
    let mut pending = vec![&mut formula];
    while let Some(formula) = pending.pop() {
        match formula {
            Temporal::Proposition(name) if name == old => new.clone_into(name),
            Temporal::Constant(_) | Temporal::Proposition(_) => {}
            Temporal::Unary(_, operand) => pending.push(operand),
            Temporal::Binary(_, left, right) => pending.extend([&mut **left, &mut **right]),
        }
    }
    formula
}

fn is_separator(character: char) -> bool {
    !character.is_alphanumeric() && character != '_'
}

fn borrowed(names: &[String]) -> Vec<&str> {
    names.iter().map(String::as_str).collect()
}

/// The named monitors: none, if the specification is centralized.
fn named_monitors(scenario: &Scenario) -> &[NamedMonitor] {
    match &scenario.specification {
        Specification::Centralized(_) => &[],
        Specification::Decentralized(network) => &network.monitors,
    }
}
