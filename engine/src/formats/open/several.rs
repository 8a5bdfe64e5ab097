//! The files that a user opens at once, over what is open.

use serde::{Deserialize, Serialize};

use super::trace::{self, Columns, Components};
use super::{FileKind, Remark, open_file};
use crate::formats::csv::propositions_read;
use crate::formats::lines::too_large;
use crate::formats::{CsvOptions, FormatError, MAX_FILE_BYTES, Remedy};
use crate::model::{Scenario, TraceSource};
use crate::workloads::examples;

/// What [`open_files`] made of some files.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OpenedFiles {
    /// The scenario, with the files applied.
    pub scenario: Scenario,
    /// What the user should be told.
    pub remarks: Vec<Remark>,
    /// The option that keeps the specification, where a trace that observes part of it was opened alone; or else a
    /// period, where rows that have times were taken for rounds.
    #[serde(default)]
    pub remedy: Option<Remedy>,
}

/// Why files cannot be opened.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[non_exhaustive]
pub enum OpenError {
    /// One of them cannot be read.
    #[error("{file} cannot be opened: {error}")]
    Unreadable { file: String, error: FormatError },
    /// Two of them hold the same part of a scenario.
    #[error("{first} and {second} are both {}; open one of them at a time", plural(*kind))]
    SameKind { kind: FileKind, first: String, second: String },
    /// There is none.
    #[error("there is no file to open")]
    NoFile,
}

fn plural(kind: FileKind) -> &'static str {
    match kind {
        FileKind::Scenario => "scenarios",
        FileKind::Trace => "traces",
        FileKind::Automaton => "automata",
    }
}

/// Applies `files`, each a name and its content, to the `current` scenario: at most a scenario, an automaton and a
/// trace, in any order.
///
/// A trace's header says which components there are, unless a scenario comes with it. A trace that is of another
/// system than the specification is opened alone. The scenario keeps its name; one that has none, or a built-in
/// example's, takes a file's.
pub fn open_files(
    files: &[(&str, &[u8])],
    current: Option<&Scenario>,
    options: &CsvOptions,
) -> Result<OpenedFiles, OpenError> {
    let [scenario_file, automaton_file, trace_file] =
        [FileKind::Scenario, FileKind::Automaton, FileKind::Trace].map(|kind| only(files, kind));
    let (scenario_file, automaton_file, trace_file) = (scenario_file?, automaton_file?, trace_file?);
    let unreadable = |file: &str, error| OpenError::Unreadable { file: file.to_owned(), error };
    let open = |(name, bytes), over: Option<&Scenario>| {
        open_file(bytes, over, options).map(|opened| opened.scenario).map_err(|error| unreadable(name, error))
    };

    let is_example = scenario_file.is_none() && current.is_some_and(is_example);
    let mut scenario = match scenario_file {
        Some(file) => Some(open(file, None)?),
        None => current.cloned().map(|current| if is_example { current.titled("", "") } else { current }),
    };
    let (mut remarks, mut remedy) = (Vec::new(), None);
    if let Some(file) = automaton_file {
        scenario.iter_mut().filter(|_| trace_file.is_some()).for_each(|it| it.trace = TraceSource::default());
        let former = scenario.as_ref().map(|it| it.system.clone());
        let opened = &*scenario.insert(open(file, scenario.as_ref())?);
        let is_new = |name: &&str| {
            let is_logged = matches!(&opened.trace, TraceSource::Logged { log, .. } if log.origin(name).is_some());
            !is_logged && former.as_ref().is_none_or(|it| it.find_proposition(name).is_none())
        };
        let added: Vec<_> = opened.system.proposition_names().into_iter().filter(is_new).map(str::to_owned).collect();
        remarks.extend((trace_file.is_none() && !added.is_empty()).then_some(Remark::Added(added)));
    }
    if let Some((name, bytes)) = trace_file {
        let company = match (scenario_file, automaton_file) {
            (Some(_), _) => Company::Scenario,
            (None, Some(_)) => Company::Automaton,
            (None, None) => Company::None { is_example },
        };
        let opened = open_trace(bytes, scenario.as_ref(), options, company).map_err(|error| unreadable(name, error))?;
        remarks.extend(opened.remarks);
        remarks.extend((opened.scenario.trace == TraceSource::default()).then_some(Remark::EmptyTrace));
        (scenario, remedy) = (Some(opened.scenario), opened.remedy);
    }
    let (name, _) = scenario_file.or(trace_file).or(automaton_file).ok_or(OpenError::NoFile)?;
    let mut scenario = scenario.ok_or(OpenError::NoFile)?;
    if scenario.name.is_empty() {
        name.clone_into(&mut scenario.name);
    }
    Ok(OpenedFiles { scenario, remarks, remedy })
}

fn only<'a>(files: &[(&'a str, &'a [u8])], kind: FileKind) -> Result<Option<(&'a str, &'a [u8])>, OpenError> {
    let mut found = files.iter().copied().filter(|(_, bytes)| FileKind::of(bytes) == kind);
    match (found.next(), found.next()) {
        (Some((first, _)), Some((second, _))) => {
            Err(OpenError::SameKind { kind, first: first.to_owned(), second: second.to_owned() })
        }
        (file, _) => Ok(file),
    }
}

/// An example's title speaks of its own specification and trace.
fn is_example(scenario: &Scenario) -> bool {
    examples().iter().any(|example| example.title == scenario.name)
}

/// What is opened together with a trace.
#[derive(Clone, Copy, PartialEq)]
enum Company {
    Scenario,
    Automaton,
    None { is_example: bool },
}

fn open_trace(
    bytes: &[u8],
    current: Option<&Scenario>,
    options: &CsvOptions,
    company: Company,
) -> Result<OpenedFiles, FormatError> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(too_large(1));
    }
    let Some(current) = current else { return trace::alone(bytes, options) };
    if let Company::None { is_example } = company
        && !options.allow_missing
        && let Some(columns) = Columns::of(bytes, current, options)?
    {
        let read = propositions_read(&current.specification, Some(&current.system));
        let missing: Vec<_> = read.iter().filter(|name| !columns.has(name)).cloned().collect();
        // Under the user's own specification, a few missing columns are more likely a slip.
        let is_foreign = missing.len() == read.len() || (is_example && columns.name_components());
        if is_foreign && !missing.is_empty() {
            let mut opened = trace::alone(bytes, options)?;
            opened.remedy = (missing.len() < read.len()).then_some(Remedy::AllowMissing).or(opened.remedy);
            opened.remarks.insert(0, Remark::OpenedAlone(missing));
            return Ok(opened);
        }
    }
    let components = if company == Company::Scenario { Components::Kept } else { Components::OfTheTrace };
    let mut opened = trace::over(bytes, current, options, components)?;
    opened.remarks.extend(Remark::on_change(current, &opened.scenario));
    Ok(opened)
}
