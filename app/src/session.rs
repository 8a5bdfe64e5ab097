//! What all views share: the scenario, its run, and the round shown.
//!
//! A view asks for another scenario with [`Session::open`] or [`Session::change`]. It becomes the
//! current one as soon as its run is ready or is known to be impossible, so a request that is
//! cancelled loses nothing. While there is an [obstacle](Session::obstacle), [`Session::player`]
//! holds the run of an earlier scenario, which no view may show.

mod clock;
mod document;
mod networks;
mod player;
mod run;
mod setup;

use std::rc::Rc;

use gloo_timers::callback::Timeout;
use horae_engine::model::{PropositionId, Round, Scenario, Trace};
use horae_engine::workloads::examples;
use leptos::prelude::*;

use crate::worker::Worker;
pub use clock::{Clock, Extent};
pub use document::DocumentId;
pub use networks::{Networks, Resolving};
pub use player::Player;
pub use run::Run;
use setup::Deployments;
pub(crate) use setup::without_trace;
pub use setup::{Monitors, Synthesis};

/// Work that takes less than this, in milliseconds, passes unannounced.
pub const PATIENCE: u32 = 250;

/// A view of the explorer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Page {
    Run,
    Edit,
    Analyze,
    Compare,
}

/// How the last request for a scenario stands.
#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    Ready,
    Preparing,
    /// Why what was [attempted](Session::attempt) cannot run.
    Refused(String),
}

/// Where a new run is first shown.
#[derive(Clone, Copy, PartialEq)]
enum Entrance {
    At(Round),
    SameRound,
}

#[derive(Clone)]
struct Request {
    document: DocumentId,
    scenario: Rc<Scenario>,
    entrance: Entrance,
    /// Whether it is dropped if it cannot run.
    tentative: bool,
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
    /// The view that is shown.
    pub page: RwSignal<Page>,
    pub status: ReadSignal<Status>,
    scenario: RwSignal<Rc<Scenario>, LocalStorage>,
    document: RwSignal<DocumentId>,
    obstacle: RwSignal<Option<String>>,
    /// The scenario whose trace has given way to evidence.
    displaced: RwSignal<Option<Rc<Scenario>>, LocalStorage>,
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
        let session = Self {
            player: Player::new(Rc::new(run)),
            page: RwSignal::new(Page::Run),
            scenario: RwSignal::new_local(scenario),
            document: RwSignal::new(DocumentId::fresh()),
            obstacle: RwSignal::new(None),
            displaced: RwSignal::new_local(None),
            status,
            set_status,
            tasks,
        };
        provide_context(session);
        session
    }

    pub fn current() -> Self {
        expect_context()
    }

    /// The scenario that the user chose, whether or not it can run. Reading it is reactive.
    pub fn scenario(self) -> Rc<Scenario> {
        self.scenario.get()
    }

    /// Why the current scenario cannot run, if it cannot. Reading it is reactive.
    pub fn obstacle(self) -> Option<String> {
        self.obstacle.get()
    }

    /// The document that the current scenario is a state of. Reading it is reactive.
    pub fn document(self) -> DocumentId {
        self.document.get()
    }

    /// The scenario last asked for, which may not be ready yet.
    pub fn latest_scenario(self) -> Rc<Scenario> {
        self.latest().scenario
    }

    /// What there is to save: the scenario last asked for, on the user's own trace. Reading it is reactive.
    pub fn work(self) -> (DocumentId, Rc<Scenario>) {
        self.status.track();
        let Request { document, mut scenario, .. } = self.latest();
        let fits = |own: &Rc<Scenario>| own.system.proposition_names() == scenario.system.proposition_names();
        if let Some(own) = self.displaced.get().filter(|own| document == self.document() && fits(own)) {
            Rc::make_mut(&mut scenario).trace = own.trace.clone();
        }
        (document, scenario)
    }

    /// Runs another scenario from its start, as a new document.
    pub fn open(self, scenario: Scenario) {
        self.resume(DocumentId::fresh(), Rc::new(scenario), Round::START);
    }

    /// Runs a state of `document` from `round`.
    pub fn resume(self, document: DocumentId, scenario: Rc<Scenario>, round: Round) {
        self.player.pause();
        if document == self.document.get_untracked() {
            self.displaced.set(None);
        }
        self.submit(Request { document, scenario, entrance: Entrance::At(round), tentative: false });
    }

    /// Edits the scenario last asked for, and stays at the same round.
    pub fn change(self, edit: impl FnOnce(&mut Scenario)) {
        let mut request = self.latest();
        edit(Rc::make_mut(&mut request.scenario));
        self.submit(request);
    }

    /// Changes to `scenario`, unless that would trade a scenario that runs for one that does not.
    pub fn attempt(self, scenario: Scenario) {
        let tentative = self.obstacle.read_untracked().is_none();
        let document = self.document.get_untracked();
        self.submit(Request { document, scenario: Rc::new(scenario), tentative, ..self.latest() });
    }

    /// Shows the current scenario in the Run view on another trace, and under `algorithm` if one is given.
    pub fn show_evidence(self, trace: Trace, algorithm: Option<&str>) {
        let current = self.scenario.get_untracked();
        let own = untrack(|| self.displaced()).unwrap_or_else(|| current.clone());
        let mut scenario = Rc::unwrap_or_clone(current);
        scenario.trace = trace.into();
        scenario.settings.algorithm = algorithm.map(str::to_owned).or(scenario.settings.algorithm);
        self.resume(self.document.get_untracked(), Rc::new(scenario), Round::START);
        self.displaced.set(Some(own));
        self.page.set(Page::Run);
    }

    /// Shows `round` of the current scenario in the Run view, under `algorithm`.
    pub fn show_under(self, algorithm: &str, round: Round) {
        let mut request = Request { entrance: Entrance::At(round), ..self.latest() };
        Rc::make_mut(&mut request.scenario).settings.algorithm = Some(algorithm.to_owned());
        self.submit(request);
        self.page.set(Page::Run);
    }

    /// Whether evidence stands in for the user's own trace. Reading it is reactive.
    pub fn shows_evidence(self) -> bool {
        self.displaced().is_some()
    }

    /// Brings back the trace that evidence replaced.
    pub fn restore_trace(self) {
        if let Some(own) = untrack(|| self.displaced()) {
            let mut scenario = Rc::unwrap_or_clone(self.latest().scenario);
            scenario.trace = own.trace.clone();
            self.resume(self.latest().document, Rc::new(scenario), Round::START);
        }
    }

    /// A trace means nothing over other propositions.
    fn displaced(self) -> Option<Rc<Scenario>> {
        self.displaced.get().filter(|own| own.system.proposition_names() == self.scenario().system.proposition_names())
    }

    fn latest(self) -> Request {
        let pending = self.tasks.read_value().request.clone();
        let (document, scenario) = (self.document.get_untracked(), self.scenario.get_untracked());
        let current = Request { document, scenario, entrance: Entrance::SameRound, tentative: false };
        Request { tentative: false, ..pending.unwrap_or(current) }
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
        let job = Synthesis {
            scenario: without_trace(new),
            known: if same_specification { current.deployments.monitors.clone() } else { Monitors::default() },
        };
        let worker = self.tasks.read_value().worker.clone();
        worker.submit(&job, move |monitors| {
            let deployments = monitors.and_then(|monitors| Deployments::new(&request.scenario, monitors));
            // Deploying and drawing would make one long task.
            self.tasks.write_value().approach = Some(Timeout::new(0, move || self.start(&request, deployments)));
        });
    }

    fn start(self, request: &Request, deployments: Result<Deployments, String>) {
        match deployments.and_then(|deployments| Run::new(request.scenario.clone(), deployments)) {
            Ok(run) => self.approach(Rc::new(run), request.entrance),
            Err(reason) if request.tentative => self.conclude(Status::Refused(reason)),
            Err(reason) => {
                self.player.pause();
                self.adopt(request.scenario.clone(), Some(reason));
            }
        }
    }

    fn adopt(self, scenario: Rc<Scenario>, obstacle: Option<String>) {
        let document = self.latest().document;
        if document != self.document.get_untracked() {
            self.displaced.set(None);
            self.document.set(document);
        }
        self.scenario.set(scenario);
        self.obstacle.set(obstacle);
        self.conclude(Status::Ready);
    }

    /// Explores `run` up to the round that it will be shown in, then shows it.
    fn approach(self, run: Rc<Run>, entrance: Entrance) {
        let round = if let Entrance::At(round) = entrance { round } else { self.player.wanted() };
        if run.explore_a_slice() || run.playback().explored() >= round {
            self.player.load(run.clone(), round);
            self.adopt(run.scenario.clone(), None);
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
