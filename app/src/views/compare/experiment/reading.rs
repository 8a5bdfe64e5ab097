//! From the groups of an experiment to those that one plot and its table show.
//!
//! A group's labels are those of three conditions, then of its algorithm. One condition goes along the
//! horizontal axis, and each of the others is held at one level.

use horae_engine::algorithms::Algorithm;
use horae_engine::experiments::{Factor, Group};
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

use super::design::Launch;
use crate::ui::wording::{capitalized, short_title};
use crate::views::compare::plot::{Cell, Place, Plot, Series};
use crate::views::compare::{algorithms, heading, metric_called};

pub(super) const CONDITIONS: usize = 3;

/// How the user looks at the results.
#[derive(Clone, Copy, Deserialize, Serialize)]
pub(super) struct PlotOptions {
    pub metric: RwSignal<usize>,
    pub scaling: RwSignal<bool>,
    pub logarithmic: RwSignal<bool>,
    /// Among the [`Levels::axes`].
    pub axis: RwSignal<usize>,
    /// The level of each condition.
    pub held: [RwSignal<usize>; CONDITIONS],
}

impl PlotOptions {
    pub fn new() -> Self {
        Self {
            metric: RwSignal::new(metric_called("messages_per_round")),
            scaling: RwSignal::new(false),
            logarithmic: RwSignal::new(false),
            axis: RwSignal::new(0),
            held: [0; CONDITIONS].map(RwSignal::new),
        }
    }
}

/// The labels that each condition has in the results so far.
#[derive(Clone, PartialEq)]
pub(super) struct Levels {
    pub launch: Launch,
    labels: [Vec<String>; CONDITIONS],
}

impl Levels {
    pub fn of(launch: Launch, groups: &[Group]) -> Option<Self> {
        let mut labels: [Vec<String>; CONDITIONS] = Default::default();
        for (known, label) in groups.iter().flat_map(|group| (0..CONDITIONS).zip(&group.labels)) {
            if !labels[known].contains(label) {
                labels[known].push(label.clone());
            }
        }
        labels.iter_mut().for_each(|labels| labels.sort_by_key(|label| label.parse::<u32>().ok()));
        (!groups.is_empty()).then_some(Self { launch, labels })
    }

    /// The conditions that vary, and that the plot can go along.
    pub fn axes(&self, scaling: bool) -> Vec<usize> {
        let fits = |&it: &usize| self.labels[it].len() > 1 && (!scaling || self.launch.factors[it].is_numeric());
        (0..CONDITIONS).filter(fits).collect()
    }

    /// The condition along the axis. Reading it is reactive.
    pub fn axis(&self, options: PlotOptions) -> usize {
        let axes = self.axes(self.scales(options));
        axes.get(options.axis.get()).or(axes.first()).copied().unwrap_or(0)
    }

    pub fn scales(&self, options: PlotOptions) -> bool {
        options.scaling.get() && !self.axes(true).is_empty()
    }

    pub fn title(&self, condition: usize) -> String {
        match self.launch.factors[condition] {
            Factor::Group => "Property".to_owned(),
            factor => capitalized(factor.name()),
        }
    }

    pub fn titles(&self, condition: usize) -> Vec<String> {
        self.labels[condition].iter().map(|label| spelt_out(label.strip_prefix("chiron-").unwrap_or(label))).collect()
    }
}

/// A label of the engine's, for people.
pub(super) fn spelt_out(label: &str) -> String {
    capitalized(&label.replace("-ring", " ring"))
}

/// As in "Data (bytes a round)", but "Messages a round".
fn with_unit(title: &str, unit: &str) -> String {
    match unit {
        "" => title.to_owned(),
        _ if capitalized(unit).starts_with(title) => capitalized(unit),
        _ => format!("{title} ({unit})"),
    }
}

pub(super) struct Row<'a> {
    /// Among the levels of the axis.
    pub place: usize,
    /// With its position in `ALGORITHMS`.
    pub algorithm: (usize, &'static dyn Algorithm),
    pub group: &'a Group,
}

pub(super) struct Reading<'a> {
    levels: &'a Levels,
    options: PlotOptions,
    pub axis: usize,
    /// The experiment, and the conditions that are held.
    pub caption: String,
    pub rows: Vec<Row<'a>>,
}

impl<'a> Reading<'a> {
    pub fn new(levels: &'a Levels, groups: &'a [Group], options: PlotOptions) -> Self {
        let axis = levels.axis(options);
        let level =
            |it: usize| Some(options.held[it].get()).filter(|&level| level < levels.labels[it].len()).unwrap_or(0);
        let held: Vec<_> = (0..CONDITIONS).filter(|&it| it != axis).map(|it| (it, level(it))).collect();
        let row = |group: &'a Group| {
            held.iter().all(|&(it, level)| group.labels[it] == levels.labels[it][level]).then_some(())?;
            let place = levels.labels[axis].iter().position(|label| *label == group.labels[axis])?;
            Some(Row { place, algorithm: algorithms().find(|(_, it)| it.name() == group.labels[CONDITIONS])?, group })
        };
        let mut rows: Vec<_> = groups.iter().filter_map(row).collect();
        rows.sort_by_key(|row| (row.place, row.algorithm.0));
        let conditions =
            held.iter().map(|&(it, level)| format!(" · {}: {}", levels.title(it), levels.titles(it)[level]));
        Self { levels, options, axis, caption: levels.launch.title.clone() + &conditions.collect::<String>(), rows }
    }

    pub fn plot(&self) -> Plot {
        let Self { levels, options, axis, .. } = *self;
        let (metric, heading) = (options.metric.get(), heading(options.metric.get()));
        let measured = || self.rows.iter().filter_map(|row| Some((row, row.group.metrics[metric].clone()?)));
        let present: Vec<_> = algorithms().filter(|it| measured().any(|(row, _)| row.algorithm.0 == it.0)).collect();
        let cell = |(row, statistics): (&Row, _)| Cell {
            place: row.place,
            series: present.partition_point(|it| it.0 < row.algorithm.0),
            statistics,
        };
        // The reference comes first among the algorithms but is seldom plotted, so it takes the last style.
        let count = algorithms().count();
        let series = |&(index, algorithm): &(usize, _)| Series {
            title: short_title(algorithm),
            style: (index + count - 1) % count,
        };
        let place = |label: String| Place { position: label.parse().unwrap_or(0.0), label };
        Plot {
            title: format!("{} · {}", heading.title, self.caption),
            x_title: levels.title(axis),
            x_label: with_unit(
                &levels.title(axis),
                if levels.launch.factors[axis] == Factor::Delay { "rounds" } else { "" },
            ),
            y_label: with_unit(heading.title, heading.unit),
            logarithmic: options.logarithmic.get(),
            scaling: levels.scales(options),
            series: present.iter().map(series).collect(),
            places: levels.titles(axis).into_iter().map(place).collect(),
            cells: measured().map(cell).collect(),
        }
    }
}
