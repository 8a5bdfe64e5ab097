//! A scenario around a formula that comes with nothing else.

use super::{generate, trace_of};
use crate::logic::{Formula, Temporal};
use crate::model::{Event, RandomRecipe, Recipe, Scenario, System, SystemError, Trace, TraceSource};

/// Short enough to take in at a glance.
const ROUNDS: u32 = 20;

/// `formula` on a short random trace.
///
/// The system is the `current` one if that observes all that the formula reads. Otherwise it has
/// just the formula's propositions: known ones stay with their component, and the others are
/// grouped by name, so that `a0` and `a1` are on `A`, and `door` is on `Door`.
pub fn scenario_for_formula(formula: Formula, current: Option<&System>, seed: u32) -> Result<Scenario, SystemError> {
    scenario_for_temporal(Temporal::from(&formula), current, seed)
}

/// Like [`scenario_for_formula`], for one that may have bounds and past operators.
pub fn scenario_for_temporal(formula: Temporal, current: Option<&System>, seed: u32) -> Result<Scenario, SystemError> {
    let names = formula.propositions();
    let system = match current {
        Some(system) if names.iter().all(|name| system.find_proposition(name).is_some()) => system.clone(),
        _ => group(names, current)?,
    };
    let recipe = RandomRecipe { seed, rounds: ROUNDS, ..RandomRecipe::default() };
    let period = formula.period();
    Ok(Scenario { period, ..Scenario::new(system, formula, Recipe::Random(recipe)) })
}

/// `base` with another formula, and no name.
///
/// Where `base` does not observe all that the formula reads, the system is that of [`scenario_for_formula`], and the
/// settings that concern the former system go. A generated trace then keeps its length and the values of the columns
/// that remain, and the new columns are random. Any other trace gives way to a short random one.
pub fn scenario_with_formula(base: &Scenario, formula: Formula, seed: u32) -> Result<Scenario, SystemError> {
    let mut scenario = scenario_for_formula(formula, Some(&base.system), seed)?;
    (scenario.settings, scenario.period) = (base.settings.clone(), base.period());
    if scenario.system == base.system {
        scenario.trace = base.trace.clone();
        return Ok(scenario);
    }
    (scenario.settings.main, scenario.settings.active) = (None, 1);
    scenario.settings.incidents.clear();
    if let Some(trace) = carried_trace(base, &scenario.system, seed) {
        scenario.trace = trace.into();
    }
    Ok(scenario)
}

/// The generated trace of `base` on `system`; none if no column remains, or if it is too long to write out.
fn carried_trace(base: &Scenario, system: &System, seed: u32) -> Option<Trace> {
    let former = |id| Some((id, base.system.find_proposition(system.proposition_name(id))?));
    let kept: Vec<_> = system.propositions().filter_map(former).collect();
    if kept.is_empty() || !matches!(base.trace, TraceSource::Generated { .. }) {
        return None;
    }
    let random = generate(&Recipe::Random(RandomRecipe { seed, rounds: u32::MAX, ..RandomRecipe::default() }), system);
    let carry = |(old, mut event): (&Event, Event)| {
        kept.iter().for_each(|&(id, former)| event.set(id, old.get(former)));
        event
    };
    Some(trace_of(base).ok()?.events().iter().zip(random).map(carry).collect())
}

fn group(mut names: Vec<&str>, current: Option<&System>) -> Result<System, SystemError> {
    let known = |name| current.and_then(|system| Some((system, system.find_proposition(name)?)));
    // Known propositions keep their order, and the others follow alphabetically.
    names.sort_by_key(|&name| (known(name).is_none(), known(name).map(|(_, id)| id), name));
    let mut components: Vec<(String, Vec<&str>)> = Vec::new();
    for name in names {
        let owner = known(name)
            .map_or_else(|| component_for(name), |(system, id)| system.component_name(system.owner(id)).to_owned());
        match components.iter_mut().find(|(component, _)| *component == owner) {
            Some((_, propositions)) => propositions.push(name),
            None => components.push((owner, vec![name])),
        }
    }
    if components.is_empty() {
        components.push(("A".to_owned(), Vec::new()));
    }
    System::new(components)
}

/// The letters that `proposition` starts with, capitalized.
fn component_for(proposition: &str) -> String {
    let mut letters = proposition.chars().take_while(|character| character.is_alphabetic());
    letters.next().map_or_else(|| proposition.to_owned(), |first| first.to_uppercase().chain(letters).collect())
}
