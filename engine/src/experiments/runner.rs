//! From a batch to its records.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{BatchId, Experiment, RunId};
use crate::algorithms::Deployment;
use crate::logic::Verdict;
use crate::model::{Round, Specification};
use crate::simulation::{Metrics, run};
use crate::synthesis::Library;
use crate::workloads::trace_of;

/// What is kept of a run. It has either a verdict or a failure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Record {
    /// The run.
    pub run: RunId,
    /// Its verdict.
    pub verdict: Option<Verdict>,
    /// The round in which a final verdict was reported.
    pub round: Option<Round>,
    /// The limit or the refusal that kept it from running.
    pub failure: Option<String>,
    /// In the order of [`Metrics::headings`]. A stored run lacks those that were registered after it.
    pub metrics: Vec<Option<f64>>,
}

impl Record {
    /// A run that came to its end.
    pub fn finished(run: RunId, verdict: Verdict, round: Option<Round>, metrics: Vec<Option<f64>>) -> Self {
        Self { run, verdict: Some(verdict), round, failure: None, metrics }
    }

    /// A run that could not start.
    pub fn failed(run: RunId, reason: String) -> Self {
        let metrics = Metrics::headings().map(|_| None).collect();
        Self { run, verdict: None, round: None, failure: Some(reason), metrics }
    }
}

/// Runs batches, and keeps the monitors of the latest specification. Each thread or worker needs its own.
#[derive(Default)]
pub struct Runner {
    specification: Option<Specification>,
    library: Library,
}

impl Runner {
    /// A record for each run of `batch`, in order. They do not depend on what was run before.
    pub fn run(&mut self, experiment: &Experiment, batch: BatchId) -> Vec<Record> {
        let runs = experiment.runs(batch);
        let Some(first) = runs.clone().next() else { return Vec::new() };
        let mut scenario = experiment.without_trace(experiment.point(first));
        if self.specification.as_ref() != Some(&scenario.specification) {
            *self = Self { specification: Some(scenario.specification.clone()), library: Library::default() };
        }
        let deployment =
            Deployment::new(&scenario.system, &scenario.specification, &scenario.settings, &mut self.library);
        let deployment = match deployment {
            Ok(deployment) => Rc::new(deployment),
            Err(error) => return runs.map(|id| Record::failed(id, error.to_string())).collect(),
        };
        let record = |id| {
            scenario.trace = experiment.trace(experiment.point(id));
            let outcome = match trace_of(&scenario) {
                Ok(trace) => run(&deployment, &trace),
                Err(error) => return Record::failed(id, error.to_string()),
            };
            let metrics = Metrics::headings().map(|heading| outcome.metrics.get(heading.key)).collect();
            Record::finished(id, outcome.verdict, outcome.round, metrics)
        };
        runs.map(record).collect()
    }
}
