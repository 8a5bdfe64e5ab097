//! Any file that a user brings, told by its content.

mod automaton;
mod remark;
mod several;
mod systems;
mod trace;

use serde::{Deserialize, Serialize};

use super::lines::too_large;
use super::scenario::read_scenario_to_run;
use super::{CsvOptions, FormatError, Lines, MAX_FILE_BYTES, read_hoa};
use crate::model::Scenario;
pub use remark::Remark;
pub use several::{OpenError, OpenedFiles, open_files};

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
            let key = line.split_once('=').map(|(key, _)| key.trim().trim_matches(['"', '\'']));
            let table = line.strip_prefix('[').map(|rest| rest.trim_matches(['[', ']', ' ', '"', '\'']));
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
/// Their period replaces that of a scenario file.
pub fn open_file(bytes: &[u8], current: Option<&Scenario>, options: &CsvOptions) -> Result<Opened, FormatError> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(too_large(1));
    }
    let kind = FileKind::of(bytes);
    let scenario = match kind {
        FileKind::Scenario => read_scenario_to_run(bytes, options.period)?,
        FileKind::Trace => match current {
            Some(current) => trace::over(bytes, current, options, trace::Components::Kept)?.scenario,
            None => trace::alone(bytes, options)?.scenario,
        },
        FileKind::Automaton => automaton::over(read_hoa(bytes)?, current)?,
    };
    Ok(Opened { kind, scenario })
}
