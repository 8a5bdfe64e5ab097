//! What all views share: the scenario, its run, and the round shown.
//!
//! A view reads through [`Session::player`], and asks for another scenario with [`Session::open`]
//! or [`Session::change`]. The run is replaced only once its successor is ready, so a scenario that
//! is refused, or cancelled, loses nothing.

mod player;
mod run;
mod setup;

use std::rc::Rc;

use gloo_timers::callback::Timeout;
use horae_engine::model::{PropositionId, Round, Scenario};
use horae_engine::workloads::examples;
use leptos::prelude::*;

use crate::worker::{Job, Reply, Worker};
pub use player::Player;
pub use run::Run;
use setup::Deployments;
pub use setup::Monitors;

/// How the last request for a scenario stands.
#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    Ready,
    Preparing,
    /// Why the scenario cannot run.
    Refused(String),
}

/// Where a new run is first shown.
#[derive(Clone, Copy, PartialEq)]
enum Entrance {
    Start,
    SameRound,
}

#[derive(Clone)]
struct Request {
    scenario: Rc<Scenario>,
    entrance: Entrance,
}

/// The work under way. Dropping a timeout cancels it.
#[derive(Default)]
struct Tasks {
    worker: Worker,
    request: Option<Request>,
    /// The next slice of the run that is not shown yet.
    approach: Option<Timeout>,
    /// The next slice of the run that is shown.
    exploration: Option<Timeout>,
}

#[derive(Clone, Copy)]
pub struct Session {
    pub player: Player,
    pub status: ReadSignal<Status>,
    set_status: WriteSignal<Status>,
    tasks: StoredValue<Tasks, LocalStorage>,
}

impl Session {
    /// Puts a session in context. It opens on the first example, which is too small to need a worker.
    pub fn provide() -> Self {
        let scenario = Rc::new(examples()[0].scenario(0));
        let monitors = Monitors::default().for_scenario(&scenario);
        let run = monitors.and_then(|monitors| Run::new(scenario.clone(), Deployments::new(&scenario, monitors)?));
        let run = run.expect("the first example runs");
        while !run.explore_a_slice() {}
        let (status, set_status) = signal(Status::Ready);
        let tasks = StoredValue::new_local(Tasks::default());
        let session = Self { player: Player::new(Rc::new(run)), status, set_status, tasks };
        provide_context(session);
        session
    }

    pub fn current() -> Self {
        expect_context()
    }

    /// The scenario that is running. Reading it is reactive.
    pub fn scenario(self) -> Rc<Scenario> {
        self.player.run.read().scenario.clone()
    }

    /// Runs another scenario from its start.
    pub fn open(self, scenario: Scenario) {
        self.player.pause();
        self.submit(Request { scenario: Rc::new(scenario), entrance: Entrance::Start });
    }

    /// Edits the scenario last asked for, and stays at the same round.
    pub fn change(self, edit: impl FnOnce(&mut Scenario)) {
        let running = || Request { scenario: untrack(|| self.scenario()), entrance: Entrance::SameRound };
        let mut request = self.tasks.read_value().request.clone().unwrap_or_else(running);
        edit(Rc::make_mut(&mut request.scenario));
        self.submit(request);
    }

    /// Negates a cell of the trace. An unobserved one becomes true.
    pub fn flip(self, round: Round, proposition: PropositionId) {
        let run = self.player.run.get_untracked();
        if let Some(event) = run.trace.event(round) {
            let value = event.get(proposition) != Some(true);
            self.change(|scenario| scenario.set_cell(round, proposition, Some(value)));
        }
    }

    /// Gives up the request under way, or dismisses a refusal.
    pub fn cancel(self) {
        self.conclude(Status::Ready);
    }

    fn conclude(self, status: Status) {
        self.tasks.update_value(|tasks| {
            tasks.worker.cancel();
            (tasks.request, tasks.approach) = (None, None);
        });
        self.set_status.set(status);
    }

    fn submit(self, request: Request) {
        self.conclude(Status::Preparing);
        self.tasks.write_value().request = Some(request.clone());
        let current = self.player.run.get_untracked();
        let (old, new) = (&current.scenario, &request.scenario);
        let same_specification = old.specification == new.specification;
        if same_specification && old.system == new.system && old.settings == new.settings {
            return self.start(&request, Ok(current.deployments.clone()));
        }
        let job = Job::Synthesize {
            scenario: Box::new(setup::without_trace(new)),
            known: if same_specification { current.deployments.monitors.clone() } else { Monitors::default() },
        };
        let worker = self.tasks.read_value().worker.clone();
        worker.submit(&job, drop, move |reply| {
            let monitors = reply.map_err(|error| error.to_string()).and_then(|Reply::Synthesized(monitors)| monitors);
            self.start(&request, monitors.and_then(|monitors| Deployments::new(&request.scenario, monitors)));
        });
    }

    fn start(self, request: &Request, deployments: Result<Deployments, String>) {
        match deployments.and_then(|deployments| Run::new(request.scenario.clone(), deployments)) {
            Ok(run) => self.approach(Rc::new(run), request.entrance),
            Err(reason) => self.conclude(Status::Refused(reason)),
        }
    }

    /// Explores `run` up to the round that it will be shown in, then shows it.
    fn approach(self, run: Rc<Run>, entrance: Entrance) {
        let round = if entrance == Entrance::Start { Round::START } else { self.player.wanted() };
        if run.explore_a_slice() || run.playback().explored() >= round {
            self.player.load(run, round);
            self.conclude(Status::Ready);
            self.explore_later();
        } else {
            self.tasks.write_value().approach = Some(Timeout::new(0, move || self.approach(run, entrance)));
        }
    }

    fn explore_later(self) {
        let slice = move || {
            self.player.run.get_untracked().explore_a_slice();
            self.player.catch_up();
            self.explore_later();
        };
        let complete = self.player.extent.get_untracked().complete;
        self.tasks.write_value().exploration = (!complete).then(|| Timeout::new(0, slice));
    }
}
