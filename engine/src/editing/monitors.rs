//! Edits of a specification's monitors.

use super::{EditError, names};
use crate::Id;
use crate::algorithms::refuses;
use crate::model::{ComponentId, Decentralized, MonitorId, NamedMonitor, Property, Scenario, Specification};

const MISSING: EditError = EditError::Missing("monitor");

/// The named monitors: none, if the specification is centralized.
pub(super) fn all_mut(scenario: &mut Scenario) -> &mut [NamedMonitor] {
    match &mut scenario.specification {
        Specification::Centralized(_) => &mut [],
        Specification::Decentralized(network) => &mut network.monitors,
    }
}

fn network_with(scenario: &mut Scenario, id: MonitorId) -> Result<&mut Decentralized, EditError> {
    match &mut scenario.specification {
        Specification::Decentralized(network) if id.index() < network.monitors.len() => Ok(network),
        _ => Err(MISSING),
    }
}

pub(super) fn add(scenario: &mut Scenario, name: Option<&str>, property: Property) -> Result<(), EditError> {
    let name = name.map(|name| names::available(scenario, name)).transpose()?;
    let mut taken = [names::declared_names(scenario), names::unobserved_names(scenario)].concat();
    taken.extend(name.clone());
    let mut free = (0..).map(|number| format!("m{number}")).filter(|name| !taken.contains(name));
    let mut network = match scenario.specification.clone() {
        Specification::Decentralized(network) => network,
        Specification::Centralized(sole) => {
            let root = free.next().unwrap_or_default();
            Decentralized { monitors: vec![NamedMonitor::new(&root, sole)], root }
        }
    };
    network.monitors.push(NamedMonitor::new(name.or_else(|| free.next()).unwrap_or_default(), property));
    scenario.specification = Specification::Decentralized(network);
    Ok(())
}

pub(super) fn rename(scenario: &mut Scenario, id: MonitorId, name: &str) -> Result<(), EditError> {
    let (declared, name) = (names::declared_names(scenario), names::available(scenario, name)?);
    let network = network_with(scenario, id)?;
    let former = std::mem::replace(&mut network.monitors[id.index()].name, name.clone());
    if network.root == former {
        network.root.clone_from(&name);
    }
    names::respell(scenario, &declared, Some((&former, &name)));
    Ok(())
}

pub(super) fn place(scenario: &mut Scenario, id: MonitorId, component: Option<ComponentId>) -> Result<(), EditError> {
    if component.is_some_and(|component| component.index() >= scenario.system.components().len()) {
        return Err(EditError::Missing("component"));
    }
    let name = component.map(|component| scenario.system.component_name(component).to_owned());
    network_with(scenario, id)?.monitors[id.index()].component = name;
    Ok(())
}

pub(super) fn set_root(scenario: &mut Scenario, id: MonitorId) -> Result<(), EditError> {
    let network = network_with(scenario, id)?;
    network.root = network.monitors[id.index()].name.clone();
    Ok(())
}

pub(super) fn delete(scenario: &mut Scenario, id: MonitorId) -> Result<(), EditError> {
    let declared = names::declared_names(scenario);
    let network = network_with(scenario, id)?;
    let deleted = network.monitors.remove(id.index());
    match network.monitors.as_slice() {
        [] => return Err(EditError::Last("monitor")),
        [sole] => scenario.specification = Specification::Centralized(sole.property.clone()),
        [first, ..] if network.root == deleted.name => network.root = first.name.clone(),
        _ => {}
    }
    names::respell(scenario, &declared, None);
    Ok(())
}

pub(super) fn set_property(scenario: &mut Scenario, id: MonitorId, property: Property) -> Result<(), EditError> {
    *names::properties_mut(&mut scenario.specification).into_iter().nth(id.index()).ok_or(MISSING)? = property;
    follow_propositions(scenario);
    Ok(())
}

/// A monitor that is placed goes to the component whose propositions it reads.
pub(super) fn follow_propositions(scenario: &mut Scenario) {
    let (declared, system) = (names::declared_names(scenario), scenario.system.clone());
    for monitor in all_mut(scenario).iter_mut().filter(|monitor| monitor.component.is_some()) {
        let read = names::read_by(&monitor.property, &declared);
        let mut owners = read.iter().filter_map(|name| system.find_proposition(name)).map(|id| system.owner(id));
        if let Some(owner) = owners.next().filter(|&first| owners.all(|other| other == first)) {
            monitor.component = Some(system.component_name(owner).to_owned());
        }
    }
}

/// An algorithm that took the `former` specification, and does not take this kind, gives way to the default.
pub(super) fn fit_algorithm(scenario: &mut Scenario, former: &Specification) {
    scenario.settings.algorithm.take_if(|name| refuses(name, &scenario.specification) && !refuses(name, former));
}
