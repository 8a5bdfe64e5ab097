//! What a lesson asks. Nothing here is a stored solution: each is worked out.

use super::Lesson;
use super::answer::{Answer, Feedback, Form};
use super::construction::{MonitorTask, PlacementTask, Reporting, TraceTask};
use super::exercise::{Exercise, Posed};
use super::prediction::{AlgorithmTask, DestinationTask, StateTask};
use crate::formats::FormatError;
use crate::logic::{Formula, Verdict};
use crate::model::{ComponentId, Round};
use crate::simulation::Heading;

#[derive(Clone, Debug)]
pub(super) enum Task {
    State { round: Round, observers: Vec<ComponentId> },
    Destination,
    Trace { verdict: Verdict, reported: Option<Reporting> },
    Monitor(Formula),
    Placement,
    Algorithm { metric: Heading, among: Vec<String> },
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
