//! The runs of one scenario under every algorithm: set up in a worker, then explored a slice at a time.

use std::cell::RefCell;
use std::rc::Rc;

use gloo_timers::callback::Timeout;
use horae_engine::algorithms::ALGORITHMS;
use horae_engine::model::{Round, Scenario, Trace};
use horae_engine::workloads::trace_of;
use leptos::prelude::*;

use super::workload::Workload;
use crate::platform::worker::Worker;
use crate::session::{Clock, Extent, Monitors, Run, Session, Synthesis, without_trace};

pub(super) struct Runner {
    pub run: Rc<Run>,
    workload: RefCell<Workload>,
}

impl Runner {
    /// The entries that each component has evaluated by the end of `round`.
    pub fn evaluated(&self, round: Round) -> Vec<u64> {
        self.workload.borrow().evaluated(&self.run.playback(), round)
    }
}

/// An algorithm's run, or why it has none. Nothing while it is being set up.
type Entry = Option<Result<Rc<Runner>, String>>;

#[derive(Clone, Copy)]
pub(super) struct Field {
    pub clock: Clock,
    entries: StoredValue<Vec<RwSignal<Entry, LocalStorage>>>,
    worker: StoredValue<Worker, LocalStorage>,
    /// The next slice. Dropping it cancels it.
    exploration: StoredValue<Option<Timeout>, LocalStorage>,
}

impl Field {
    /// The runs of whichever scenario is current, for as long as the current component lives.
    pub fn follow(session: Session) -> Self {
        let field = Self {
            clock: Clock::new(Extent::default(), |_| (), |_, _| ()),
            entries: StoredValue::new(ALGORITHMS.iter().map(|_| RwSignal::new_local(None)).collect()),
            worker: StoredValue::new_local(Worker::default()),
            exploration: StoredValue::new_local(None),
        };
        Effect::new(move || {
            let scenario = session.scenario();
            untrack(|| field.start(session, &scenario));
        });
        field
    }

    /// Of the algorithm at `index` in [`ALGORITHMS`]. Reading it is reactive.
    pub fn entry(self, index: usize) -> Entry {
        self.slot(index).get()
    }

    fn slot(self, index: usize) -> RwSignal<Entry, LocalStorage> {
        self.entries.read_value()[index]
    }

    fn start(self, session: Session, scenario: &Scenario) {
        self.worker.read_value().cancel();
        self.exploration.set_value(None);
        self.clock.pause();
        // Round 0 has nothing to compare.
        let round = Some(session.state().position.place.round).filter(|&round| round > Round::START);
        self.clock.reset(Extent::default(), round.unwrap_or(Round(u64::MAX)));
        let trace = trace_of(scenario).map(Rc::new);
        let refusal = trace.as_ref().err().map(|error| Err(error.to_string()));
        self.entries.read_value().iter().for_each(|entry| entry.set(refusal.clone()));
        match trace {
            Ok(trace) => self.set_up(0, without_trace(scenario), trace, Monitors::default()),
            Err(_) => self.explore(),
        }
    }

    /// Sets up the algorithms from `index` on, one after the other, so that each finds the automata of those before.
    fn set_up(self, index: usize, mut scenario: Scenario, trace: Rc<Trace>, known: Monitors) {
        let Some(algorithm) = ALGORITHMS.get(index) else { return };
        scenario.settings.algorithm = Some(algorithm.name().to_owned());
        let job = Synthesis { scenario: scenario.clone(), known: known.clone() };
        self.worker.get_value().submit(&job, move |monitors| {
            let run = monitors.clone().and_then(|monitors| Run::alone(scenario.clone(), trace.clone(), monitors));
            let workload = RefCell::new(Workload::new(&scenario.system));
            self.slot(index).set(Some(run.map(|run| Rc::new(Runner { run: Rc::new(run), workload }))));
            self.explore();
            self.set_up(index + 1, scenario, trace, monitors.unwrap_or(known));
        });
    }

    /// Explores a slice of the run that lags most, and comes back for more.
    fn explore(self) {
        let entries: Vec<_> = self.entries.read_value().iter().map(|entry| entry.get_untracked()).collect();
        let runners = || entries.iter().flatten().flatten();
        let unfinished = || runners().filter(|runner| !Extent::of(&runner.run).complete);
        if let Some(runner) = unfinished().min_by_key(|runner| Extent::of(&runner.run).last) {
            runner.run.explore_a_slice();
            runner.workload.borrow_mut().catch_up(&runner.run.playback());
        }
        let more = unfinished().next().is_some();
        let last = runners().map(|runner| Extent::of(&runner.run).last).max().unwrap_or_default();
        self.clock.extend(Extent { last, complete: !more && entries.iter().all(Option::is_some), verdict: None });
        self.exploration.set_value(more.then(|| Timeout::new(0, move || self.explore())));
    }
}
