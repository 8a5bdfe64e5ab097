//! Keeps a specification and a log in agreement, when either changes.

use super::components::Roster;
use super::{EditError, names};
use crate::logic::{IdSet, ParseError, Period, Temporal};
use crate::model::{Origin, Scenario, TraceSource};

/// Adds what the specification reads and the log has values for, to the owner of its signal. Comparisons that it
/// does not read go.
pub(super) fn follow_specification(scenario: &mut Scenario) -> Result<(), EditError> {
    let TraceSource::Logged { log, .. } = scenario.trace.clone() else { return Ok(()) };
    let (declared, system) = (names::declared_names(scenario), scenario.system.clone());
    let properties = names::properties_mut(&mut scenario.specification);
    let read: Vec<_> = properties.into_iter().flat_map(|property| names::read_by(property, &declared)).collect();
    let unobserved = names::unobserved_names(scenario);
    Roster::edit(scenario, |roster| {
        for id in system.propositions() {
            let name = system.proposition_name(id);
            if matches!(log.origin(name), Some(Origin::Comparison(..))) && !read.iter().any(|it| it == name) {
                roster.take_proposition(id)?;
            }
        }
        for name in unobserved {
            let Some(origin) = log.origin(&name) else { continue };
            let signal = &log.signals()[origin.signal()];
            let other = if let Origin::Comparison(_, _, Some(other)) = origin { &log.signals()[other] } else { signal };
            if signal.component.as_ref().zip(other.component.as_ref()).is_some_and(|(first, second)| first != second) {
                return Err(EditError::Log(format!("`{name}` compares the signals of two components")));
            }
            roster.give(signal.component.as_ref().or(other.component.as_ref()).unwrap_or(&signal.name), name);
        }
        Ok(())
    })?;
    let needed: IdSet<_> = read.iter().filter_map(|name| scenario.system.find_proposition(name)).collect();
    log.check(&scenario.system, needed).map_err(EditError::Log)
}

/// Counts the bounds that have units in rounds of another `period`.
pub(crate) fn set_period(scenario: &mut Scenario, period: Period) -> Result<(), ParseError> {
    let declared = names::declared_names(scenario);
    let declared: Vec<_> = declared.iter().map(String::as_str).collect();
    let recount = |formula: &Temporal| Temporal::parse_with(&formula.to_string(), &declared, Some(period));
    let mut requirements = scenario.requirements().to_vec();
    for requirement in &mut requirements {
        requirement.formula = recount(&requirement.formula)?;
    }
    for property in names::properties_mut(&mut scenario.specification) {
        if let Some(formula) = property.temporal() {
            *property = recount(&formula)?.into();
        }
    }
    scenario.requirements = requirements;
    scenario.period = Some(period);
    Ok(())
}
