//! What each column holds, and the system that the headings declare.

use std::borrow::Cow;

use super::{CsvOptions, Header, Sample};
use crate::formats::error::quoted;
use crate::formats::{FormatError, Remedy};
use crate::logic::Temporal;
use crate::model::{PropositionId, Specification, System};

/// Columns that only label the rows, unless a proposition has that name. A unit may follow: `time (s)`.
const LABELS: [&str; 7] = ["#", "index", "unnamed", "time", "timestamp", "date", "datetime"];

#[derive(Clone, Copy)]
pub(super) enum Column {
    Proposition(PropositionId),
    Round,
    Ignored,
    /// It holds something else than values, or nothing, and names no expected proposition.
    Remarks,
    /// It has no heading, so it must stay blank.
    Nameless,
}

/// The propositions that `specification` reads, as far as its guards can be parsed.
pub(in crate::formats) fn propositions_read(specification: &Specification, system: Option<&System>) -> Vec<String> {
    let (properties, monitors): (Vec<_>, Vec<_>) = match specification {
        Specification::Centralized(property) => (vec![property], Vec::new()),
        Specification::Decentralized(network) => {
            network.monitors.iter().map(|monitor| (&monitor.property, monitor.name.as_str())).unzip()
        }
    };
    let declared = [system.map(System::proposition_names).unwrap_or_default(), monitors.clone()].concat();
    let formulas = properties.into_iter().flat_map(|property| match property.drawing() {
        Some(drawing) => {
            drawing.transitions.iter().flat_map(|edge| Temporal::parse_with(&edge.guard, &declared, None)).collect()
        }
        None => Vec::from_iter(property.temporal().map(Cow::into_owned)),
    });
    let mut seen: rustc_hash::FxHashSet<_> = monitors.into_iter().map(str::to_owned).collect();
    let names = formulas.flat_map(|formula| formula.propositions().into_iter().map(str::to_owned).collect::<Vec<_>>());
    names.filter(|name| seen.insert(name.clone())).collect()
}

/// The ways to read `heading` as a component and a proposition: whole, then cut at each of its first dots.
pub(in crate::formats) fn readings(heading: &str) -> impl Iterator<Item = (Option<&str>, &str)> {
    let cuts = heading.match_indices('.').take(8).map(|(dot, _)| (heading[..dot].trim(), heading[dot + 1..].trim()));
    let cuts = cuts.filter(|(component, name)| !component.is_empty() && !name.is_empty());
    [(None, heading)].into_iter().chain(cuts.map(|(component, name)| (Some(component), name)))
}

/// Whether two names differ only by case or by the spaces around them.
pub(in crate::formats) fn alike(first: &str, second: &str) -> bool {
    let [first, second] = [first, second].map(|name| name.trim().chars().flat_map(char::to_lowercase));
    first.eq(second)
}

/// The system of the table, which is `base` and then whatever else the headings name, and its columns.
pub(super) fn assign(
    header: &Header,
    sample: &Sample,
    read: &[String],
    base: Option<&System>,
    options: &CsvOptions,
) -> Result<(System, Vec<Column>), FormatError> {
    check_row_above(header, read)?;
    let mut names = Names::new(header, read, base);
    let mut columns = Vec::new();
    for (position, heading) in header.headings.iter().enumerate() {
        let fail = |cause: String| header.error(header.line, position, cause);
        let first_word = heading.split([' ', '(', '[', ':']).next().unwrap_or(heading);
        let (is_round, is_label) = (alike(heading, "round"), LABELS.iter().any(|label| alike(label, first_word)));
        // Beside `A.time`, a bare `time` is not that proposition again.
        let is_taken =
            || header.headings.iter().flat_map(|other| readings(other).skip(1)).any(|(_, name)| alike(name, heading));
        let known = names.known(heading).filter(|_| !((is_round || is_label) && is_taken()));
        columns.push(match known {
            _ if options.ignores(heading) => Column::Ignored,
            None if heading.is_empty() && position > 0 => Column::Nameless,
            None if heading.is_empty() || is_label => Column::Ignored,
            None if is_round => Column::Round,
            None if sample.lacks_values(position, options.blank.is_some()) => Column::Remarks,
            _ => {
                let (component, name) = known.or_else(|| readings(heading).nth(1)).unwrap_or((None, heading));
                names.claim(component, name, position).map_err(fail)?;
                // Its id is known only once the system is whole.
                Column::Ignored
            }
        });
    }
    for name in read {
        if !names.claimed.iter().any(|(claimed, _)| claimed == name) {
            if !options.allow_missing {
                let has_any = names.claimed.iter().any(|(claimed, _)| read.iter().any(|name| name == claimed));
                return Err(missing_column(header, name, options, has_any));
            }
            names.declare(None, name).map_err(|cause| FormatError::new(header.line, cause))?;
        }
    }
    let links = base.and_then(System::links).map(<[_]>::to_vec);
    let system = System::new(names.components).and_then(|system| system.with_links(links));
    let system = system.map_err(|error| FormatError::new(header.line, error))?;
    for (name, position) in names.claimed {
        columns[position] = system.find_proposition(name).map_or(Column::Ignored, Column::Proposition);
    }
    Ok((system, columns))
}

/// The error for the proposition `name`. To go without it is a remedy only if the table `has_any` other that is read.
fn missing_column(header: &Header, name: &str, options: &CsvOptions, has_any: bool) -> FormatError {
    let mut ignored = header.headings.iter().filter(|heading| options.ignores(heading));
    if let Some(heading) = ignored.find(|heading| readings(heading).any(|(_, other)| alike(other, name))) {
        let cause = format!("the column {} cannot be ignored, as the specification reads it", quoted(heading));
        return FormatError::new(header.line, cause);
    }
    let (name, headings) = (quoted(name), quoted(&header.headings.join(", ")));
    let lack = if header.is_keyed { "the first round has no key" } else { "the header has no column" };
    let error = FormatError::new(header.line, format!("{lack} for proposition {name}; it reads {headings}"));
    if has_any { error.settled_by(Remedy::AllowMissing) } else { error }
}

/// A row between the names and the values must not pass for the header.
fn check_row_above(header: &Header, read: &[String]) -> Result<(), FormatError> {
    let names_any = |cells: &[String]| {
        cells.iter().flat_map(|cell| readings(cell)).any(|(_, name)| read.iter().any(|other| alike(other, name)))
    };
    match &header.above {
        Some((line, above)) if !names_any(&header.headings) && names_any(above) => {
            let row = quoted(&header.headings.join(", "));
            let cause = format!("expected values under the header of line {line}, found {row}; delete this row");
            Err(FormatError::new(header.line, cause))
        }
        _ => Ok(()),
    }
}

/// The components and propositions met so far.
struct Names<'a> {
    header: &'a Header,
    /// Those of the specification and of the given system.
    expected: Vec<&'a str>,
    components: Vec<(&'a str, Vec<&'a str>)>,
    /// Each proposition that has a column, and its position.
    claimed: Vec<(&'a str, usize)>,
}

impl<'a> Names<'a> {
    fn new(header: &'a Header, read: &'a [String], base: Option<&'a System>) -> Self {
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
    fn known(&self, heading: &'a str) -> Option<(Option<&'a str>, &'a str)> {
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

    fn claim(&mut self, component: Option<&'a str>, name: &'a str, position: usize) -> Result<(), String> {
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

    /// Gives `name` to `component`. With none, it stays with its owner or is a component of its own.
    fn declare(&mut self, component: Option<&'a str>, name: &'a str) -> Result<(), String> {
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
