//! What a lesson asks, and what it says to an answer. Nothing here is a stored solution: each is worked out.

use std::error::Error;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::Lesson;
use super::construction::{MonitorTask, PlacementTask, TraceTask};
use super::prediction::{AlgorithmTask, DestinationTask, StateTask};
use crate::algorithms::Deployment;
use crate::analysis::MonitorNetwork;
use crate::formats::FormatError;
use crate::logic::{Formula, Verdict};
use crate::model::{ComponentId, Drawing, Round, Scenario};
use crate::simulation::Heading;
use crate::synthesis::Library;

/// The longest trace that is taken as an answer.
pub const MAX_ANSWER_ROUNDS: usize = 8;

#[derive(Clone, Debug)]
pub(super) enum Task {
    State { round: Round, observers: Vec<ComponentId> },
    Destination,
    Trace { verdict: Verdict, reported: Option<Report> },
    Monitor(Formula),
    Placement,
    Algorithm { metric: Heading, among: Vec<String> },
}

/// When the algorithm must report a verdict, compared with the central monitor.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Report {
    Late,
    Never,
}

/// How a task is answered.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Form {
    /// One of these, as an [`Answer::Chosen`].
    One(Vec<String>),
    /// Any of these, as an [`Answer::Chosen`].
    Several(Vec<String>),
    /// An [`Answer::Trace`] over these propositions.
    Trace(Vec<String>),
    /// An [`Answer::Monitor`].
    Monitor,
    /// An [`Answer::Chosen`], with one of the `components` for each of the `monitors`.
    Places { monitors: Vec<String>, components: Vec<String> },
}

/// What the learner says.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Answer {
    /// Positions among what the [`Form`] offers.
    Chosen(Vec<usize>),
    /// For each round, the value of each proposition.
    Trace(Vec<Vec<bool>>),
    /// An automaton.
    Monitor(Drawing),
}

/// What the engine says to an answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Feedback {
    /// Whether the task is solved.
    pub right: bool,
    /// Why, with code between backticks.
    pub text: String,
    /// A run that shows it, and the round to look at.
    pub evidence: Option<(Box<Scenario>, Round)>,
}

impl Feedback {
    pub(super) fn new(right: bool, text: impl Into<String>) -> Self {
        Self { right, text: text.into(), evidence: None }
    }

    pub(super) fn shown_by(self, scenario: Scenario, round: Round) -> Self {
        Self { evidence: Some((Box::new(scenario), round)), ..self }
    }
}

/// An error is a fault of the lesson, never of an answer.
pub(super) type Posed<T> = Result<T, Box<dyn Error>>;

/// A task that has been worked out on its scenario.
pub(super) trait Exercise {
    fn form(&self) -> Form;

    /// None if the answer does not fit the form.
    fn check(&self, answer: &Answer) -> Option<Feedback>;
}

impl Lesson {
    /// How the task is answered, or why it cannot be. This synthesizes and runs, so it can be slow.
    pub fn form(&self) -> Result<Form, FormatError> {
        Ok(self.exercise()?.form())
    }

    /// Judges an answer. An error is one of the lesson, as from [`Lesson::form`].
    pub fn check(&self, answer: &Answer) -> Result<Feedback, FormatError> {
        Ok(self.exercise()?.check(answer).unwrap_or_else(|| Feedback::new(false, "This answer is not complete.")))
    }

    fn exercise(&self) -> Result<Box<dyn Exercise>, FormatError> {
        let pose = || -> Posed<Box<dyn Exercise>> {
            let step = self.steps.last().ok_or("no step poses it")?;
            let scenario = step.scenario();
            Ok(match &self.task {
                Task::State { round, observers } => Box::new(StateTask::new(scenario, *round, observers)?),
                Task::Destination => Box::new(DestinationTask::new(scenario, step.round)?),
                Task::Trace { verdict, reported } => Box::new(TraceTask::new(scenario, *verdict, *reported)?),
                Task::Monitor(formula) => Box::new(MonitorTask::new(scenario, formula)?),
                Task::Placement => Box::new(PlacementTask::new(scenario)?),
                Task::Algorithm { metric, among } => Box::new(AlgorithmTask::new(scenario, *metric, among)?),
            })
        };
        pose().map_err(|cause| FormatError::new(self.task_line, format!("this task cannot be posed: {cause}")))
    }
}

pub(super) fn deploy(scenario: &Scenario) -> Posed<Rc<Deployment>> {
    let Scenario { system, specification, settings, .. } = scenario;
    Ok(Rc::new(Deployment::new(system, specification, settings, &mut Library::default())?))
}

pub(super) fn network_of(scenario: &Scenario) -> Posed<MonitorNetwork> {
    Ok(MonitorNetwork::new(&scenario.system, &scenario.specification, &mut Library::default())?)
}

pub(super) fn under(algorithm: &str, mut scenario: Scenario) -> Scenario {
    scenario.settings.algorithm = Some(algorithm.to_owned());
    scenario
}

pub(super) fn component_names(scenario: &Scenario) -> Vec<String> {
    scenario.system.components().map(|id| scenario.system.component_name(id).to_owned()).collect()
}
