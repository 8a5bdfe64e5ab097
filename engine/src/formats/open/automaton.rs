//! An automaton, as the specification of a scenario.

use super::systems::{assemble, component_names, linked_like, owned};
use crate::algorithms::refuses;
use crate::editing::{Edit, rewrite_events};
use crate::formats::FormatError;
use crate::formats::csv::propositions_read;
use crate::model::{Drawing, Property, Recipe, Scenario, Specification, System, SystemError, TraceSource};

/// `current` with `drawing` for its specification. Its columns keep their values, and a new proposition has none.
pub(super) fn over(drawing: Drawing, current: Option<&Scenario>) -> Result<Scenario, FormatError> {
    let specification = Specification::Centralized(Property::Automaton(drawing));
    // A log observes what it has a signal for.
    let on_log =
        current.filter(|it| it.timing().is_some()).map(|it| Edit::SetSpecification(specification.clone()).apply(it));
    let on_log = on_log.transpose().map_err(|error| FormatError::new(1, error))?;
    let current = on_log.as_ref().or(current);
    let base = current.map(|current| &current.system);
    let system =
        extended(base, &propositions_read(&specification, base)).map_err(|error| FormatError::new(1, error))?;
    let Some(current) = current else { return Ok(Scenario::new(system, specification, TraceSource::default())) };
    let mut scenario = Scenario { specification, ..current.clone() };
    // A random trace draws its values row by row, so one more column would shift them all.
    if system != current.system && matches!(current.trace, TraceSource::Generated { recipe: Recipe::Random(_), .. }) {
        rewrite_events(&mut scenario, |_| ()).map_err(|error| FormatError::new(1, error))?;
    }
    scenario.system = system;
    scenario.settings.algorithm.take_if(|name| refuses(name, &scenario.specification));
    Ok(scenario)
}

/// `base`, then a component for each of `names` that it lacks. The ids of `base` stay valid.
fn extended(base: Option<&System>, names: &[String]) -> Result<System, SystemError> {
    let mut components: Vec<_> = base.into_iter().flat_map(component_names).map(str::to_owned).collect();
    let known = components.len();
    let new: Vec<_> = names.iter().filter(|name| base.is_none_or(|it| it.find_proposition(name).is_none())).collect();
    for &name in &new {
        let mut component = name.clone();
        while components.contains(&component) {
            component.push('_');
        }
        components.push(component);
    }
    let added = components[known..].iter().zip(new).map(|(component, name)| (component.as_str(), name.as_str()));
    let system = assemble(components.iter().map(String::as_str), base.into_iter().flat_map(owned).chain(added))?;
    match base {
        Some(base) => linked_like(system, base),
        None => Ok(system),
    }
}
