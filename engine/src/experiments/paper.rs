//! The figures in the paper's tables, and the runs that they are comparable with.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{Experiment, Origin, Point};
use crate::model::{ChironRecipe, Distribution, RandomRecipe, Recipe, Settings, Topology};

const TABLES: &str = include_str!("../../experiments/paper.csv");

/// A cell of one of the paper's tables.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PaperFigure {
    /// The mean.
    pub mean: f64,
    /// The standard deviation.
    pub deviation: f64,
}

/// How the lines of one row of a table start.
pub(super) struct PaperRow(String);

impl PaperRow {
    /// The row of these runs, if they are one workload under one algorithm, on the paper's traces and network.
    pub fn of(experiment: &Experiment, points: &BTreeSet<Point>) -> Option<Self> {
        let (mut rows, mut kinds) = (BTreeSet::new(), BTreeSet::new());
        for &point in points {
            let (subject, algorithm) = (&experiment.subjects[point.subject], &experiment.variants[point.variant].name);
            let is_complete = experiment.topologies[point.topology].unwrap_or_default() == Topology::Complete;
            if !is_complete
                || (Settings { seed: 0, ..experiment.settings(point) }) != Settings::for_algorithm(algorithm)
            {
                return None;
            }
            rows.insert((subject.workload.as_ref()?, algorithm));
            kinds.insert(trace_kind(&experiment.traces[point.set].origin)?);
        }
        let (workload, algorithm) = rows.first().filter(|_| rows.len() == 1)?;
        let is_mixed = kinds == Distribution::ALL.iter().map(|distribution| distribution.name()).collect();
        let traces = if is_mixed { "all" } else { kinds.first().filter(|_| kinds.len() == 1)? };
        Some(Self(format!("{workload},{traces},{algorithm},")))
    }

    pub fn figure(&self, metric: &str) -> Option<PaperFigure> {
        let cells = TABLES.lines().find_map(|line| line.strip_prefix(&self.0)?.strip_prefix(metric)?.strip_prefix(','));
        let (mean, deviation) = cells?.split_once(',')?;
        Some(PaperFigure { mean: mean.parse().ok()?, deviation: deviation.parse().ok()? })
    }
}

fn trace_kind(origin: &Origin) -> Option<&'static str> {
    match *origin {
        Origin::Generated(Recipe::Chiron(recipe)) => {
            (ChironRecipe { seed: 0, ..recipe } == ChironRecipe::default()).then_some("chiron")
        }
        Origin::Generated(Recipe::Random(recipe)) => {
            (recipe.rounds == RandomRecipe::default().rounds).then_some(recipe.distribution.name())
        }
        Origin::Own | Origin::Files { .. } => None,
    }
}
