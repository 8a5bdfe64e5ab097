//! The questions that this view puts to a worker.

use horae_engine::analysis::{Equivalence, MonitorNetwork, Monitorability, compare};
use horae_engine::model::{Specification, System};
use horae_engine::synthesis::Library;
use serde::{Deserialize, Serialize};

use crate::platform::worker::Job;
use crate::session::Networks;

#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub(super) enum Analysis {
    /// Whether the specifications fit the system.
    Fit,
    Monitorability,
    /// Of the first two specifications.
    Equivalence {
        length: usize,
    },
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct AnalysisJob {
    system: System,
    library: Library,
    specifications: Vec<Specification>,
    analysis: Analysis,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub enum Answer {
    Fits,
    /// Of each specification.
    Monitorability(Vec<Monitorability>),
    Equivalence(Equivalence),
}

impl AnalysisJob {
    /// About `specifications`, on the system of `networks` and with their automata.
    pub(super) fn new(networks: &Networks, specifications: Vec<Specification>, analysis: Analysis) -> Self {
        Self { system: networks.scenario.system.clone(), library: networks.library.clone(), specifications, analysis }
    }
}

impl Job for AnalysisJob {
    type Reply = Answer;

    fn run(mut self) -> Result<Answer, String> {
        let networks = self.specifications.iter().map(|it| MonitorNetwork::new(&self.system, it, &mut self.library));
        let networks = networks.collect::<Result<Vec<_>, _>>().map_err(|error| error.to_string())?;
        Ok(match self.analysis {
            Analysis::Fit => Answer::Fits,
            Analysis::Monitorability => Answer::Monitorability(networks.iter().map(Monitorability::of).collect()),
            Analysis::Equivalence { length } => {
                Answer::Equivalence(compare(&networks[0], &networks[1], length).map_err(|error| error.to_string())?)
            }
        })
    }
}
