//! Any file that a user brings, told by its content.

use serde::{Deserialize, Serialize};

use super::csv::propositions_read;
use super::lines::too_large;
use super::{CsvOptions, FormatError, Lines, MAX_FILE_BYTES, TraceFile, read_hoa, read_scenario};
use crate::logic::Formula;
use crate::model::{Drawing, Property, Scenario, Specification, System, SystemError, TraceSource};

/// The keys that a scenario may start with.
const KEYS: [&str; 6] = ["version", "name", "description", "formula", "root", "links"];

/// And the tables.
const TABLES: [&str; 5] = ["components", "settings", "automaton", "monitors", "trace"];

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum FileKind {
    /// A scenario in TOML.
    Scenario,
    /// A trace, in any notation.
    Trace,
    /// An automaton in HOA.
    Automaton,
}

impl FileKind {
    /// The kind of the file that starts with `bytes`. A table has no mark, so it is whatever is nothing else.
    pub fn of(bytes: &[u8]) -> Self {
        let Ok(mut lines) = Lines::new(bytes) else { return Self::Trace };
        let (mut text, mut is_first) = (String::new(), true);
        while lines.number() < 1000 && lines.append_to(&mut text) == Ok(true) {
            let line = text.trim();
            let key = line.split_once('=').map(|(key, _)| key.trim());
            let table = line.strip_prefix('[').map(|rest| rest.trim_matches(['[', ']', ' ']));
            if is_first && (line.starts_with("HOA:") || line.starts_with("/*")) {
                return Self::Automaton;
            }
            let opens = key.is_some_and(|key| KEYS.contains(&key)) || table.is_some_and(|name| TABLES.contains(&name));
            if key == Some("version") || (is_first && opens) {
                return Self::Scenario;
            }
            is_first &= line.is_empty() || line.starts_with('#');
            text.clear();
        }
        Self::Trace
    }
}

/// What [`open_file`] made of a file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Opened {
    /// What the file held.
    pub kind: FileKind,
    /// The scenario, with the file applied.
    pub scenario: Scenario,
}

/// Applies a file to the `current` scenario: a scenario replaces it, a trace replaces its trace, and an
/// automaton its specification. Propositions that it lacks are added to its system.
///
/// With no current scenario, a trace gets the formula `true`, and an automaton the empty trace.
/// `options` settle what a trace leaves ambiguous: an error's [`Remedy`](super::Remedy) says which one is needed.
pub fn open_file(bytes: &[u8], current: Option<&Scenario>, options: &CsvOptions) -> Result<Opened, FormatError> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(too_large(1));
    }
    let kind = FileKind::of(bytes);
    let scenario = match kind {
        FileKind::Scenario => read_scenario(bytes)?,
        FileKind::Trace => with_trace(TraceFile::open(bytes, options.clone())?, current)?,
        FileKind::Automaton => with_automaton(read_hoa(bytes)?, current).map_err(|error| FormatError::new(1, error))?,
    };
    Ok(Opened { kind, scenario })
}

fn with_trace(file: TraceFile<&[u8]>, current: Option<&Scenario>) -> Result<Scenario, FormatError> {
    let events = match current {
        Some(current) => file.events_for(current)?,
        None => file.events_reading(&[], None)?,
    };
    let (system, trace) = (events.system().clone(), events.into_trace()?);
    Ok(match current {
        Some(current) => Scenario { system, trace: trace.into(), ..current.clone() },
        None => Scenario::new(system, Formula::Constant(true), trace),
    })
}

fn with_automaton(drawing: Drawing, current: Option<&Scenario>) -> Result<Scenario, SystemError> {
    let specification = Specification::Centralized(Property::Automaton(drawing));
    let base = current.map(|current| &current.system);
    let system = extended(base, propositions_read(&specification, base))?;
    let Some(current) = current else { return Ok(Scenario::new(system, specification, TraceSource::default())) };
    let mut scenario = Scenario { system, specification, ..current.clone() };
    scenario.settings.algorithm.take_if(|name| crate::algorithms::refuses(name, &scenario.specification));
    Ok(scenario)
}

/// `base`, then a component for each of `names` that it lacks. The ids of `base` stay valid.
fn extended(base: Option<&System>, mut names: Vec<String>) -> Result<System, SystemError> {
    let mut components: Vec<(String, Vec<String>)> = Vec::new();
    if let Some(base) = base {
        let observed = |id| base.observed_by(id).iter().map(|id| base.proposition_name(id).to_owned()).collect();
        components.extend(base.components().map(|id| (base.component_name(id).to_owned(), observed(id))));
        names.retain(|name| base.find_proposition(name).is_none());
    }
    for name in names {
        let mut component = name.clone();
        while components.iter().any(|(other, _)| *other == component) {
            component.push('_');
        }
        components.push((component, vec![name]));
    }
    if components.is_empty() {
        components.push(("A".to_owned(), Vec::new()));
    }
    System::new(components)?.with_links(base.and_then(System::links).map(<[_]>::to_vec))
}
