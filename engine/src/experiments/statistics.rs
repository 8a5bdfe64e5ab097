//! The distribution of one metric over some runs.

use serde::{Deserialize, Serialize};

use super::{PaperFigure, RunId};

/// How many outliers are kept on each side.
const OUTLIERS: usize = 12;

/// All that a table or a box plot shows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Statistics {
    /// How many runs have the metric.
    pub count: u32,
    /// The arithmetic mean.
    pub mean: f64,
    /// The sample standard deviation; 0 for a single run.
    pub deviation: f64,
    /// The least value, the three quartiles (interpolated linearly) and the greatest value.
    pub quartiles: [f64; 5],
    /// The furthest values within 1.5 interquartile ranges of the box.
    pub whiskers: [f64; 2],
    /// Values beyond the whiskers, ascending, each with its first run. Of many, a spread that includes the extremes.
    pub outliers: Vec<(f64, RunId)>,
    /// What the paper reports for such runs.
    pub paper: Option<PaperFigure>,
}

impl Statistics {
    /// The samples are sorted before they are summed, so that their order cannot change a rounding.
    pub(super) fn of(mut samples: Vec<(f64, RunId)>, paper: Option<PaperFigure>) -> Option<Self> {
        samples.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let last = samples.len().checked_sub(1)?;
        let quartiles = [0, 1, 2, 3, 4].map(|quarter| {
            let (below, above) = (samples[last * quarter / 4].0, samples[(last * quarter).div_ceil(4)].0);
            below + (above - below) * (last * quarter % 4) as f64 / 4.0
        });
        // Summing distances from the median keeps a constant exact.
        let mean =
            quartiles[2] + samples.iter().map(|(value, _)| value - quartiles[2]).sum::<f64>() / (last + 1) as f64;
        let squares: f64 = samples.iter().map(|(value, _)| (value - mean) * (value - mean)).sum();

        let reach = 1.5 * (quartiles[3] - quartiles[1]);
        let low = samples.partition_point(|&(value, _)| value < quartiles[1] - reach).min(last);
        let high = samples.partition_point(|&(value, _)| value <= quartiles[3] + reach).max(low + 1);
        Some(Self {
            count: samples.len() as u32,
            mean,
            deviation: (squares / last.max(1) as f64).sqrt(),
            quartiles,
            whiskers: [samples[low].0, samples[high - 1].0],
            outliers: [spread(&samples[..low]), spread(&samples[high..])].concat(),
            paper,
        })
    }
}

fn spread(sorted: &[(f64, RunId)]) -> Vec<(f64, RunId)> {
    let distinct: Vec<_> = sorted.chunk_by(|a, b| a.0 == b.0).map(|equal| equal[0]).collect();
    if distinct.len() <= OUTLIERS {
        return distinct;
    }
    (0..OUTLIERS).map(|step| distinct[step * (distinct.len() - 1) / (OUTLIERS - 1)]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Id;

    fn of(values: &[f64]) -> Option<Statistics> {
        Statistics::of(values.iter().copied().zip(RunId::all(values.len())).collect(), None)
    }

    #[test]
    fn a_box_has_interpolated_quartiles_and_names_the_run_of_an_outlier() {
        let statistics = of(&[3.0, 21.0, 1.0, 4.0, 2.0, 5.0]).unwrap();
        assert_eq!((statistics.mean, statistics.deviation), (6.0, 56_f64.sqrt()));
        assert_eq!(statistics.quartiles, [1.0, 2.25, 3.5, 4.75, 21.0]);
        assert_eq!((statistics.whiskers, statistics.outliers), ([1.0, 5.0], vec![(21.0, RunId::new(1))]));
    }

    #[test]
    fn one_run_has_no_deviation_and_none_has_no_statistics() {
        assert_eq!(of(&[0.1]).map(|one| (one.mean, one.deviation, one.whiskers)), Some((0.1, 0.0, [0.1, 0.1])));
        assert_eq!(of(&[]), None);
    }
}
