//! The components and propositions that a header names.

use super::columns::{Column, alike, readings};
use super::compared::{Compared, Side, without_unit};
use super::{CsvOptions, Header};
use crate::formats::error::quoted;
use crate::logic::Comparison;
use crate::model::{Signal, System};

/// The components and propositions met so far.
pub(super) struct Names<'a> {
    header: &'a Header,
    /// Those of the specification and of the given system.
    expected: Vec<&'a str>,
    pub components: Vec<(&'a str, Vec<&'a str>)>,
    /// Each proposition that has a column, and its position.
    pub claimed: Vec<(&'a str, usize)>,
}

impl<'a> Names<'a> {
    pub fn new(header: &'a Header, read: &'a [String], base: Option<&'a System>) -> Self {
        let components: Vec<(_, Vec<_>)> = base
            .into_iter()
            .flat_map(|system| {
                let names = |id| system.observed_by(id).iter().map(|id| system.proposition_name(id)).collect();
                system.components().map(move |id| (system.component_name(id), names(id)))
            })
            .collect();
        let declared = components.iter().flat_map(|(_, names)| names.iter().copied());
        let expected = declared.chain(read.iter().map(String::as_str)).collect();
        Self { header, expected, components, claimed: Vec::new() }
    }

    /// The expected proposition that `heading` names. Case is overlooked for one that no heading names exactly.
    pub fn known(&self, heading: &'a str) -> Option<(Option<&'a str>, &'a str)> {
        let matching = |matches: &dyn Fn(&str, &str) -> bool| {
            readings(heading).find_map(|(component, name)| {
                Some((component, *self.expected.iter().find(|expected| matches(expected, name))?))
            })
        };
        let has_exact = |name: &str| self.header.headings.iter().flat_map(|h| readings(h)).any(|(_, n)| n == name);
        let is_declared = |&(component, name): &(Option<&str>, &str)| {
            self.components.iter().any(|(owner, names)| component == Some(owner) && names.contains(&name))
        };
        readings(heading)
            .find(is_declared)
            .or_else(|| matching(&|expected, name| expected == name))
            .or_else(|| matching(&|expected, name| alike(expected, name) && !has_exact(expected)))
    }

    pub fn claim(&mut self, component: Option<&'a str>, name: &'a str, position: usize) -> Result<(), String> {
        self.declare(component, name)?;
        if let Some((_, earlier)) = self.claimed.iter().find(|(claimed, _)| *claimed == name) {
            return Err(format!("proposition {} is already in column {}", quoted(name), earlier + 1));
        }
        if self.claimed.len() == crate::logic::MAX_VARIABLES {
            return Err(crate::model::SystemError::TooManyPropositions.to_string());
        }
        self.claimed.push((name, position));
        Ok(())
    }

    /// The expected comparisons that can be computed. One that is not `read` may be ambiguous.
    pub fn comparisons(&self, read: &[String], options: &CsvOptions) -> Result<Vec<Compared<'a>>, String> {
        let mut comparisons: Vec<Compared<'a>> = Vec::new();
        for &name in &self.expected {
            match Compared::find(name, self.header, options) {
                Ok(Some(found)) if comparisons.iter().all(|it| it.name != name) => comparisons.push(found),
                Err(cause) if read.iter().any(|it| it == name) => return Err(cause),
                _ => {}
            }
        }
        Ok(comparisons)
    }

    fn owner(&self, name: &str) -> Option<&'a str> {
        self.components.iter().find(|(_, names)| names.contains(&name)).map(|&(owner, _)| owner)
    }

    /// Who observes the column on one `side` of a comparison, unless nothing says so but its own name.
    fn owner_of(&self, side: &Side<'a>) -> Option<&'a str> {
        let compares = |name: &&str| Comparison::from_name(name).is_some_and(|it| it.column == side.name);
        let sibling = || self.components.iter().find(|(_, names)| names.iter().any(compares)).map(|it| it.0);
        let named = |named| self.components.iter().map(|it| it.0).find(|it| alike(it, named)).unwrap_or(named);
        side.component.map(named).or_else(|| self.owner(&side.name)).or_else(sibling)
    }

    /// Gives `comparison` to the owner of its columns.
    pub fn observe(&mut self, comparison: &Compared<'a>) -> Result<(), String> {
        let sides = &comparison.sides;
        let stated =
            |side: &Side<'a>| self.owner_of(side).filter(|it| side.component.is_some() || !alike(it, &side.name));
        let owners: Vec<_> = sides.iter().filter_map(stated).collect();
        if let [first, second] = owners[..]
            && first != second
        {
            let [name, first, second] = [comparison.name, first, second].map(quoted);
            return Err(format!("{name} compares columns of {first} and {second}; one component must observe both"));
        }
        let bare = without_unit(&self.header.headings[sides[0].position]);
        let own = || self.components.iter().map(|it| it.0).find(|it| alike(it, bare)).unwrap_or(bare);
        let told = sides.iter().find_map(|side| side.component);
        let owner = told.filter(|_| self.owner(comparison.name).is_some()).or(self.owner(comparison.name));
        let owner = owner.or(owners.first().copied()).unwrap_or_else(own);
        self.declare(Some(owner), comparison.name)
    }

    /// The signal in each of `columns`, under the name by which it is read. No two have the same name.
    pub fn signals(&self, columns: &[Column], comparisons: &[Compared<'a>]) -> Vec<Option<Signal>> {
        let signal =
            |name: &str, owner: Option<&str>| Some(Signal { name: name.into(), component: owner.map(Into::into) });
        let mut signals = vec![None; columns.len()];
        for comparison in comparisons {
            comparison.sides.iter().for_each(|it| signals[it.position] = signal(&it.name, self.owner(comparison.name)));
        }
        self.claimed.iter().for_each(|&(name, position)| signals[position] = signal(name, self.owner(name)));
        for (position, heading) in self.header.headings.iter().enumerate() {
            if matches!(columns[position], Column::Remarks) {
                let heading = without_unit(heading);
                let (component, name) = readings(heading).nth(1).unwrap_or((None, heading));
                let is_taken = self.expected.contains(&name) || signals.iter().flatten().any(|it| it.name == name);
                signals[position] = signal(if is_taken { &self.header.headings[position] } else { name }, component);
            }
        }
        signals
    }

    /// Gives `name` to `component`. With none, it stays with its owner or is a component of its own.
    pub fn declare(&mut self, component: Option<&'a str>, name: &'a str) -> Result<(), String> {
        if let Some((owner, _)) = self.components.iter().find(|(_, names)| names.contains(&name)) {
            return match component.filter(|component| !alike(component, owner)) {
                Some(other) => Err(format!(
                    "proposition {} has two owners, {} and {}; only one component may observe it",
                    quoted(name),
                    quoted(owner),
                    quoted(other)
                )),
                None => Ok(()),
            };
        }
        let component = component.unwrap_or(name);
        match self.components.iter_mut().find(|(other, _)| *other == component) {
            Some((_, names)) => names.push(name),
            None => self.components.push((component, vec![name])),
        }
        Ok(())
    }
}
