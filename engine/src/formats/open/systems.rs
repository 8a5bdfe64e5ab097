//! Systems by the names of their parts, so that those of two files can be compared and joined.

use crate::model::{ComponentId, Link, System, SystemError};

/// A proposition's component, and the proposition.
pub(super) type Owned<'a> = (&'a str, &'a str);

/// Every proposition of `system`, in order.
pub(super) fn owned(system: &System) -> impl Iterator<Item = Owned<'_>> {
    system.propositions().map(|id| (system.component_name(system.owner(id)), system.proposition_name(id)))
}

/// The component that observes `proposition`.
pub(super) fn owner<'a>(system: &'a System, proposition: &str) -> Option<&'a str> {
    system.find_proposition(proposition).map(|id| system.component_name(system.owner(id)))
}

/// Whether the component only stands in for an owner that nobody has named: it is called after its proposition.
pub(super) fn is_stand_in((component, proposition): Owned<'_>) -> bool {
    component.strip_prefix(proposition).is_some_and(|rest| rest.chars().all(|character| character == '_'))
}

/// The `components` in order, then any other that `propositions` name.
pub(super) fn assemble<'a>(
    components: impl IntoIterator<Item = &'a str>,
    propositions: impl IntoIterator<Item = Owned<'a>>,
) -> Result<System, SystemError> {
    let mut all: indexmap::IndexMap<_, _> = components.into_iter().map(|name| (name, Vec::new())).collect();
    propositions.into_iter().for_each(|(component, name)| all.entry(component).or_default().push(name));
    if all.is_empty() {
        all.insert("A", Vec::new());
    }
    System::new(all)
}

/// The names of the components of `system`.
pub(super) fn component_names(system: &System) -> impl Iterator<Item = &str> {
    system.components().map(|id| system.component_name(id))
}

/// `system` with those links of `former` whose ends it has. A new component is linked with the first, both ways.
pub(super) fn linked_like(system: System, former: &System) -> Result<System, SystemError> {
    let Some(links) = former.links() else { return Ok(system) };
    let end = |id: ComponentId| system.find_component(former.component_name(id));
    let kept = links.iter().filter_map(|link| Some(Link { from: end(link.from)?, to: end(link.to)?, ..*link }));
    let new = system.components().filter(|&id| former.find_component(system.component_name(id)).is_none());
    let pairs = new.zip(system.components().take(1).cycle()).filter(|(new, first)| new != first);
    let added = pairs.flat_map(|(new, first)| [(new, first), (first, new)]);
    let links = kept.chain(added.map(|(from, to)| Link { from, to, delay: None })).collect();
    system.with_links(Some(links))
}
