//! All that a run needs, as one value that can be saved, shared and sent to a worker.

use serde::{Deserialize, Serialize};

use super::{Log, PropositionId, Recipe, Requirement, Round, Settings, Specification, System, Timing, Trace};
use crate::logic::Period;

/// A system, what it must do, what it did, and how it is monitored.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scenario {
    /// A title; it may be empty.
    pub name: String,
    /// What it shows; it may be empty.
    pub description: String,
    /// The components and their links.
    pub system: System,
    /// What must hold.
    pub specification: Specification,
    /// The trace, which [`trace_of`](crate::workloads::trace_of) spells out.
    pub trace: TraceSource,
    /// The algorithm and the network.
    pub settings: Settings,
    /// How long a round lasts, if that is known. A log that is the trace has its own, which comes first.
    #[serde(default)]
    pub period: Option<Period>,
    /// Read through [`Self::requirements`]: they count only while the specification is their conjunction.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) requirements: Vec<Requirement>,
}

impl PartialEq for Scenario {
    fn eq(&self, other: &Self) -> bool {
        let Self { name, description, system, specification, trace, settings, period, requirements: _ } = self;
        (name, description, system, settings) == (&other.name, &other.description, &other.system, &other.settings)
            && (specification, trace, period) == (&other.specification, &other.trace, &other.period)
            && self.requirements() == other.requirements()
    }
}

impl Scenario {
    /// A scenario with no name and the default settings.
    pub fn new(system: System, specification: impl Into<Specification>, trace: impl Into<TraceSource>) -> Self {
        Self {
            name: String::new(),
            description: String::new(),
            system,
            specification: specification.into(),
            trace: trace.into(),
            settings: Settings::default(),
            period: None,
            requirements: Vec::new(),
        }
    }

    /// The same scenario under a name and a description.
    pub fn titled(self, name: impl Into<String>, description: impl Into<String>) -> Self {
        Self { name: name.into(), description: description.into(), ..self }
    }

    /// When each round starts, if the trace is a log.
    pub fn timing(&self) -> Option<&Timing> {
        if let TraceSource::Logged { log, .. } = &self.trace { Some(log.timing()) } else { None }
    }

    /// How long a round lasts, if that is known.
    pub fn period(&self) -> Option<Period> {
        self.timing().map(Timing::period).or(self.period)
    }

    /// Sets one cell of the trace; `None` makes it unobserved. A cell outside the trace has no effect on it.
    pub fn set_cell(&mut self, round: Round, proposition: PropositionId, value: Option<bool>) {
        if round == Round::START || !self.system.propositions().any(|id| id == proposition) {
            return;
        }
        match &mut self.trace {
            TraceSource::Recorded(trace) => {
                if let Some(event) = trace.event_mut(round) {
                    event.set(proposition, value);
                }
            }
            TraceSource::Logged { log, .. } if round > log.end() => {}
            TraceSource::Generated { edits, .. } | TraceSource::Logged { edits, .. } => {
                let edit = CellEdit { round, proposition, value };
                match edits.binary_search_by_key(&(round, proposition), |edit| (edit.round, edit.proposition)) {
                    Ok(position) => edits[position] = edit,
                    Err(position) => edits.insert(position, edit),
                }
            }
        }
    }
}

/// Where the events of a scenario come from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum TraceSource {
    /// Every event, written out.
    Recorded(Trace),
    /// A recipe, so that a trace of any length travels as a few numbers.
    Generated {
        /// How to make the events.
        recipe: Recipe,
        /// The cells changed since, by round and then by proposition.
        edits: Vec<CellEdit>,
    },
    /// The readings of a log, from which each proposition is computed by its name.
    #[non_exhaustive]
    Logged {
        /// The readings and their period.
        log: Log,
        /// The cells changed since, by round and then by proposition.
        edits: Vec<CellEdit>,
    },
}

/// A value that replaces a generated or a logged one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct CellEdit {
    /// Its row.
    pub round: Round,
    /// Its column.
    pub proposition: PropositionId,
    /// `None` is unobserved.
    pub value: Option<bool>,
}

/// The empty trace.
impl Default for TraceSource {
    fn default() -> Self {
        Self::Recorded(Trace::default())
    }
}

impl From<Trace> for TraceSource {
    fn from(trace: Trace) -> Self {
        Self::Recorded(trace)
    }
}

impl From<Recipe> for TraceSource {
    fn from(recipe: Recipe) -> Self {
        Self::Generated { recipe, edits: Vec::new() }
    }
}

impl From<Log> for TraceSource {
    fn from(log: Log) -> Self {
        Self::Logged { log, edits: Vec::new() }
    }
}
