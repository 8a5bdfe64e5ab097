//! The round loop.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::network::Network;
use super::{Activity, Meter, Metrics, Observer, Transmission};
use crate::Id;
use crate::algorithms::{Deployment, Input, Message, Monitor, Outbox, Role, View};
use crate::logic::Verdict;
use crate::model::{Event, MonitorId, Round, Trace};

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The verdict.
    pub verdict: Verdict,
    /// The round in which a final verdict was reported.
    pub round: Option<Round>,
    /// What it cost.
    pub metrics: Metrics,
}

/// Runs `deployment` on `trace`, to the first final verdict or until nothing can change.
pub fn run(deployment: &Rc<Deployment>, trace: &Trace) -> Outcome {
    let mut meter = Meter::new(deployment.system());
    let mut simulation = Simulation::new(deployment.clone(), &mut meter);
    while simulation.follow(trace, &mut meter) {}
    simulation.outcome(&meter)
}

/// A run under way. It takes one event at a time, so a trace can be streamed; a clone is a checkpoint.
#[derive(Clone)]
pub struct Simulation {
    deployment: Rc<Deployment>,
    monitors: Vec<Box<dyn Monitor>>,
    network: Network,
    round: Round,
    verdict: Verdict,
    // Kept between rounds for their capacity, and the outbox for whether a monitor stays awake.
    inboxes: Vec<Vec<Message>>,
    outbox: Outbox,
}

impl Simulation {
    /// Starts the monitors, and plays round 0.
    pub fn new(deployment: Rc<Deployment>, observer: &mut impl Observer) -> Self {
        let monitors = deployment.fresh_monitors();
        let mut simulation = Self {
            network: Network::new(deployment.settings().seed),
            inboxes: vec![Vec::new(); monitors.len()],
            outbox: Outbox::default(),
            round: Round::START,
            verdict: Verdict::Inconclusive,
            monitors,
            deployment,
        };
        simulation.play(None, observer);
        simulation
    }

    /// The last round played.
    pub fn round(&self) -> Round {
        self.round
    }

    /// The verdict so far.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Plays a round in which the system does `event`, unless there is a final verdict already.
    pub fn step(&mut self, event: &Event, observer: &mut impl Observer) {
        if !self.verdict.is_final() {
            self.round = self.round.next();
            observer.notice(self.round, Activity::Observed(event));
            self.play(Some(event), observer);
        }
    }

    /// After the last event, plays rounds until nothing can change.
    pub fn drain(&mut self, observer: &mut impl Observer) {
        while self.drain_once(observer) {}
    }

    fn drain_once(&mut self, observer: &mut impl Observer) -> bool {
        let alive = !self.verdict.is_final() && (self.outbox.awake || !self.network.is_idle());
        if alive {
            self.round = self.round.next();
            self.play(None, observer);
        }
        alive
    }

    /// Plays the next round of a run on `trace`; false if the run is over.
    pub(super) fn follow(&mut self, trace: &Trace, observer: &mut impl Observer) -> bool {
        match trace.event(self.round.next()).filter(|_| !self.verdict.is_final()) {
            Some(event) => self.step(event, observer),
            None => return self.drain_once(observer),
        }
        true
    }

    /// The verdict so far, with the metrics of the `meter` that watched the run.
    pub fn outcome(&self, meter: &Meter) -> Outcome {
        Outcome {
            verdict: self.verdict,
            round: self.verdict.is_final().then_some(self.round),
            metrics: meter.metrics(),
        }
    }

    pub(super) fn in_flight(&self) -> impl Iterator<Item = &Transmission> {
        self.network.in_flight()
    }

    pub(super) fn view(&self, monitor: MonitorId) -> View {
        self.monitors[monitor.index()].view()
    }

    fn play(&mut self, event: Option<&Event>, observer: &mut impl Observer) {
        let Self { deployment, monitors, network, inboxes, outbox, .. } = self;
        let round = self.round;
        outbox.awake = false;
        outbox.views = observer.wants_views().then(Vec::new);
        network.deliver(deployment, observer, |message| inboxes[message.to.index()].push(message));

        for ((id, placement), (monitor, inbox)) in deployment.placements().zip(monitors.iter_mut().zip(inboxes)) {
            let component = placement.component;
            let observed = event.map(|event| match placement.role {
                Role::Central => *event,
                _ => event.only(deployment.system().observed_by(component)),
            });
            monitor.step(Input { round, observed: observed.as_ref(), inbox }, outbox);
            inbox.clear();

            if let Some(views) = &mut outbox.views {
                for (phase, view) in views.drain(..) {
                    observer.notice(round, Activity::Viewed { monitor: id, phase, view: &view });
                }
            }
            let work = std::mem::take(&mut outbox.work);
            if work.evaluated > 0 {
                observer.notice(round, Activity::Rewritten { monitor: id, component, work });
            }
            if let Some((at, state)) = outbox.known.take() {
                observer.notice(round, Activity::StateKnown { monitor: id, at, state });
            }
            for (to, payload) in outbox.messages.drain(..) {
                network.send(deployment, Message { from: id, to, sent: round, payload }, observer);
            }
            let verdict = std::mem::take(&mut outbox.verdict);
            if verdict.is_final() && !self.verdict.is_final() {
                self.verdict = verdict;
                observer.notice(round, Activity::Verdict { monitor: id, verdict });
            }
        }
        observer.notice(round, Activity::RoundEnded);
    }
}
