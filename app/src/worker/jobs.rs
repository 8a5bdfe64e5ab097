//! What a worker can do.

use horae_engine::formats::FormatError;
use horae_engine::model::Scenario;
use horae_engine::synthesis::Library;
use serde::{Deserialize, Serialize};

use crate::analyze::placement::{Question, Study};
use crate::analyze::{Answer, Inquiry};
use crate::compare::{Errand, Report};
use crate::edit::{Outcome, Task};
use crate::files::{Export, Import, Refusal};
use crate::learn;
use crate::run::{Finding, Inquest};
use crate::session::{Monitors, Resolution};

#[derive(Clone, Debug, Deserialize, Serialize)]
pub enum Job {
    /// Adds to the monitors that are `known` those that `scenario` needs.
    Synthesize { scenario: Box<Scenario>, known: Monitors },
    /// Synthesizes the monitors of a specification, and of its split.
    Resolve { scenario: Box<Scenario>, known: Library },
    /// Searches for the places of monitors.
    Place(Box<Question>),
    /// Judges monitorability or equivalence.
    Analyze(Box<Inquiry>),
    /// Explains a run.
    Explain(Box<Inquest>),
    /// Takes a part in an experiment.
    Experiment(Errand),
    /// Poses a lesson's task, or checks an answer.
    Learn(learn::Errand),
    /// Reads the user's files.
    Import(Import),
    /// Writes a trace or an automaton.
    Export(Box<Export>),
    /// Synthesizes, minimizes or compares what is being edited.
    Edit(Box<Task>),
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub enum Reply {
    /// The monitors, or why the scenario cannot run.
    Synthesized(Result<Monitors, String>),
    Resolved(Resolution),
    Explained(Result<Box<Finding>, String>),
    Experimented(Result<Report, String>),
    Learnt(Result<learn::Report, FormatError>),
    Imported(Result<Box<Scenario>, Refusal>),
    Exported(Result<String, String>),
    Edited(Result<Outcome, String>),
    Placed(Box<Study>),
    Analyzed(Result<Answer, String>),
}

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct Progress {
    pub done: u64,
    pub total: u64,
}

impl Job {
    /// Runs inside the worker. `report` may be called often: the page gets a sample.
    pub(super) fn run(self, report: &mut dyn FnMut(Progress)) -> Reply {
        match self {
            Self::Synthesize { scenario, known } => {
                report(Progress { done: 0, total: 1 });
                Reply::Synthesized(known.for_scenario(&scenario))
            }
            Self::Analyze(inquiry) => Reply::Analyzed(inquiry.answer()),
            Self::Edit(task) => Reply::Edited(task.run().map_err(|error| error.to_string())),
            Self::Resolve { scenario, known } => Reply::Resolved(Resolution::of(&scenario, known)),
            Self::Explain(inquest) => Reply::Explained(inquest.answer().map(Box::new).map_err(|it| it.to_string())),
            Self::Experiment(errand) => Reply::Experimented(errand.run()),
            Self::Learn(errand) => Reply::Learnt(errand.run()),
            Self::Import(import) => Reply::Imported(import.read()),
            Self::Export(export) => Reply::Exported(export.write()),
            Self::Place(question) => Reply::Placed(Box::new(question.answer())),
        }
    }
}
