//! The page's side of an experiment: it hands out batches, and passes their records on to be summed up.

use std::collections::BTreeMap;
use std::ops::Range;

use gloo_timers::callback::Timeout;
use horae_engine::experiments::{Factor, Group, RunId};
use horae_engine::model::{Round, Scenario};
use js_sys::{Array, Date};
use leptos::prelude::*;
use web_sys::Blob;

use super::design::{Design, Kind};
use super::job::{ExperimentReply, Plan, Task};
use super::reading::Lens;
use crate::platform::download::download_parts;
use crate::platform::worker::Worker;
use crate::session::{Document, DocumentId, Section, Session};
use crate::ui::notices::{Notice, NoticeBoard};

const MOST_RUNNERS: usize = 8;
/// Between two summaries pass at least this many milliseconds, and three times what the first one took.
const SHORTEST_REST: f64 = 300.0;
/// Summing up takes on no more than this many bytes of records at once, as handing them over holds the page.
const LARGEST_LOAD: usize = 4 << 20;

/// The experiment that the results are of.
#[derive(Clone, PartialEq)]
pub(super) struct Conducted {
    pub title: String,
    pub factors: [Factor; 4],
    pub runs: u64,
}

/// Dropping it stops its workers.
#[derive(Default)]
struct Work {
    plan: Plan,
    /// The batches that no runner has taken.
    batches: Range<usize>,
    /// How many a runner takes at once: one for each algorithm, which then share their automata.
    stride: usize,
    runners: Vec<Worker>,
    busy_runners: usize,
    /// It alone holds the records, so it must never be cancelled.
    accountant: Worker,
    summing: bool,
    rest: Option<Timeout>,
    unsummed: Vec<String>,
    finder: Worker,
    header: String,
    /// The rows of the CSV, by their first batch. The browser keeps them, outside the page's memory.
    rows: BTreeMap<usize, Blob>,
}

#[derive(Clone, Copy)]
pub struct Laboratory {
    pub(super) design: RwSignal<Design>,
    pub(super) lens: Lens,
    pub(super) conducted: RwSignal<Option<Conducted>>,
    pub(super) running: RwSignal<bool>,
    pub(super) runs_done: RwSignal<u64>,
    pub(super) groups: RwSignal<Vec<Group>>,
    notices: NoticeBoard,
    work: StoredValue<Work, LocalStorage>,
}

impl Laboratory {
    pub fn new(notices: NoticeBoard) -> Self {
        Self {
            design: RwSignal::new(Design::quick(Kind::Chiron)),
            lens: Lens::new(),
            conducted: RwSignal::new(None),
            running: RwSignal::new(false),
            runs_done: RwSignal::new(0),
            groups: RwSignal::default(),
            notices,
            work: StoredValue::new_local(Work::default()),
        }
    }

    /// Runs the design, in place of the last experiment.
    pub(super) fn start(self, scenario: &Scenario) {
        let design = self.design.get_untracked();
        let own_name = Some(scenario.name.as_str()).filter(|name| design.kind == Kind::Scenario && !name.is_empty());
        let title = own_name.unwrap_or(design.kind.title()).to_owned();
        self.work.set_value(Work { plan: design.plan(scenario), stride: design.algorithms.len(), ..Work::default() });
        self.conducted.set(Some(Conducted { title, factors: design.kind.factors(), runs: design.run_count(scenario) }));
        self.groups.set(Vec::new());
        self.runs_done.set(0);
        self.running.set(true);
        let accountant = self.work.read_value().accountant.clone();
        self.ask(&accountant, Task::Count, move |report| {
            let ExperimentReply::Counted { batches } = report else { return };
            // The page and the accountant share the last core.
            let count = (window().navigator().hardware_concurrency() as usize).saturating_sub(1).clamp(2, MOST_RUNNERS);
            if self.running.get_untracked() {
                let runners = std::iter::repeat_with(Worker::default).take(count).collect();
                self.work.update_value(|work| {
                    (work.batches, work.runners, work.busy_runners) = (0..batches, runners, count)
                });
                (0..count).for_each(|runner| self.employ(runner));
            }
        });
    }

    /// Stops the runners. What they have finished stays.
    pub(super) fn cancel(self) {
        self.work.update_value(|work| {
            work.runners.drain(..).for_each(|runner| runner.cancel());
            (work.busy_runners, work.rest) = (0, None);
        });
        self.sum_up();
    }

    /// Shows `run` in the Run view, in its last round, where its metrics are those plotted.
    pub(super) fn open(self, session: Session, run: RunId) {
        let finder = self.work.read_value().finder.clone();
        self.ask(&finder, Task::Find(run), move |report| {
            if let ExperimentReply::Found(scenario) = report {
                session.update(|state| {
                    state.open(Document::viewed(DocumentId::fresh(), *scenario));
                    state.position.place.round = Round(u64::MAX);
                    state.show(Section::Run);
                });
            }
        });
    }

    pub(super) fn download_runs(self, title: &str) {
        let work = self.work.read_value();
        let parts = Array::of1(&work.header.as_str().into());
        work.rows.values().for_each(|rows| _ = parts.push(rows));
        download_parts(title, "csv", &parts);
    }

    fn ask(self, worker: &Worker, task: Task, then: impl FnOnce(ExperimentReply) + 'static) {
        let (plan, is_summing) = (self.work.read_value().plan.clone(), matches!(task, Task::SumUp { .. }));
        task.submit(plan, worker, move |report| match report {
            Ok(report) => then(report),
            Err(reason) => {
                self.notices.post(Notice::alert("The experiment stopped.", reason));
                if is_summing {
                    self.work.update_value(|work| (work.summing, work.unsummed) = (false, Vec::new()));
                }
                self.cancel();
            }
        });
    }

    /// Gives a runner the next batches.
    fn employ(self, runner: usize) {
        let mut work = self.work.write_value();
        let Some(worker) = work.runners.get(runner).cloned() else { return };
        if work.batches.is_empty() {
            work.busy_runners -= 1;
            let is_last = work.busy_runners == 0;
            drop(work);
            return if is_last {
                self.cancel()
            };
        }
        let (first, end) = (work.batches.start, work.batches.start + work.stride);
        work.batches.start = end;
        drop(work);
        self.ask(&worker, Task::Run(first..end), move |report| {
            let ExperimentReply::Ran { runs, records, csv } = report else { return };
            let (header, rows) = csv.split_once('\n').unwrap_or_default();
            self.work.update_value(|work| {
                work.header = format!("{header}\n");
                work.rows.extend(Blob::new_with_str_sequence(&Array::of1(&rows.into())).map(|rows| (first, rows)));
                work.unsummed.push(records);
            });
            self.runs_done.update(|done| *done += runs as u64);
            self.employ(runner);
            self.sum_up();
        });
    }

    /// Hands the new records to the accountant if it is free, and ends the experiment once there can be no more.
    fn sum_up(self) {
        let mut work = self.work.write_value();
        if work.summing || work.rest.is_some() {
            return;
        }
        if work.unsummed.is_empty() {
            return if work.runners.is_empty() {
                self.running.set(false)
            };
        }
        let mut load = 0;
        let within_load = |records: &&String| {
            load += records.len();
            load <= LARGEST_LOAD
        };
        let count = work.unsummed.iter().take_while(within_load).count().max(1);
        let records = work.unsummed.drain(..count).collect();
        let factors = self.conducted.read_untracked().iter().flat_map(|it| it.factors).collect();
        let (accountant, start) = (work.accountant.clone(), Date::now());
        work.summing = true;
        drop(work);
        self.ask(&accountant, Task::SumUp { factors, records }, move |report| {
            let ExperimentReply::SummedUp(groups) = report else { return };
            self.groups.set(groups);
            let mut work = self.work.write_value();
            let rest = if work.runners.is_empty() { 0.0 } else { SHORTEST_REST.max(3.0 * (Date::now() - start)) };
            work.summing = false;
            work.rest = Some(Timeout::new(rest as u32, move || {
                self.work.write_value().rest = None;
                self.sum_up();
            }));
        });
    }
}
