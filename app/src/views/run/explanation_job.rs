//! The questions about a run that take a worker to answer.

use std::collections::BTreeSet;
use std::rc::Rc;

use horae_engine::algorithms::Deployment;
use horae_engine::analysis::{MonitorNetwork, Monitorability};
use horae_engine::logic::Verdict;
use horae_engine::model::{MonitorId, Round, Scenario, StateId, Trace};
use horae_engine::simulation::{Activity, Explanation, Observer, Outcome, Simulation, explain, run};
use horae_engine::synthesis::Library;
use horae_engine::workloads::trace_of;
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

use crate::platform::worker::{Job, Worker};
use crate::session::Run;
use crate::session::split_of;

#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub enum Matter {
    Grounds,
    Starvation,
    Outcome,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct ExplanationJob {
    scenario: Scenario,
    library: Library,
    matter: Matter,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub enum Finding {
    /// None if the run has no final verdict.
    Grounds(Option<Grounds>),
    Starvation(Vec<Starved>),
    Outcome(Outcome),
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Grounds {
    pub(super) explanation: Explanation,
    pub(super) carried: Deliveries,
}

/// How the messages of an explanation led to the verdict.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub(super) struct Deliveries {
    pub deliveries: Vec<Delivery>,
    pub report: Option<(MonitorId, Verdict, Round)>,
}

#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub(super) struct Delivery {
    pub from: MonitorId,
    pub to: MonitorId,
    pub sent: Round,
    pub arrives: Round,
}

/// A monitor that its children can leave without a way to a verdict.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Starved {
    pub(super) monitor: String,
    /// Where that happens; none if it does from the start.
    pub(super) state: Option<StateId>,
    /// Children, and the verdicts that they never give.
    pub(super) needs: Vec<(String, bool)>,
}

/// None while the worker is at it.
pub type Pending = RwSignal<Option<Result<Finding, String>>>;

impl Job for ExplanationJob {
    type Reply = Finding;

    fn run(self) -> Result<Finding, String> {
        self.answer().map_err(|error| error.to_string())
    }
}

impl ExplanationJob {
    /// About `scenario`, which needs no automata but those of `run`.
    pub fn new(run: &Run, scenario: Scenario, matter: Matter) -> Self {
        Self { scenario, library: run.library().clone(), matter }
    }

    /// Keeps the finding of whatever `job` asks, for as long as the current component lives.
    pub fn follow(job: impl Fn() -> Option<Self> + 'static) -> Pending {
        let (pending, worker) = (RwSignal::new(None), Worker::default());
        Effect::new(move || {
            pending.set(None);
            let Some(job) = job() else { return worker.cancel() };
            worker.submit(&job, move |finding| drop(pending.try_set(Some(finding))));
        });
        pending
    }

    fn answer(self) -> Result<Finding, Box<dyn std::error::Error>> {
        let Self { scenario, mut library, matter } = self;
        let Scenario { system, specification, settings, .. } = &scenario;
        let deployment = Rc::new(Deployment::new(system, specification, settings, &mut library)?);
        Ok(match matter {
            Matter::Outcome => Finding::Outcome(run(&deployment, &trace_of(&scenario)?)),
            Matter::Grounds => {
                let trace = trace_of(&scenario)?;
                let grounds =
                    |explanation| Grounds { carried: Deliveries::of(&explanation, &deployment, &trace), explanation };
                Finding::Grounds(explain(&deployment, specification, &trace, &mut library).map(grounds))
            }
            Matter::Starvation => {
                let split = (deployment.algorithm().name() == "chor").then(|| split_of(&scenario)).flatten();
                let network = MonitorNetwork::new(system, split.as_ref().unwrap_or(specification), &mut library)?;
                Finding::Starvation(starved(&network))
            }
        })
    }
}

fn starved(network: &MonitorNetwork) -> Vec<Starved> {
    let name = |id| network.member(id).name.clone();
    let diagnoses = network.members().zip(Monitorability::of(network).monitors);
    let starved = diagnoses.filter_map(|((id, _), diagnosis)| {
        let starvation = diagnosis.starvation?;
        Some(Starved {
            monitor: name(id),
            state: (!diagnosis.attainable.is_empty()).then_some(starvation.state),
            needs: starvation.needs.into_iter().map(|(child, value)| (name(child), value)).collect(),
        })
    });
    starved.collect()
}

impl Deliveries {
    fn of(explanation: &Explanation, deployment: &Rc<Deployment>, trace: &Trace) -> Self {
        let awaited = explanation.messages.iter().copied().collect();
        let mut witness = Witness { deployment, awaited, carried: Self::default() };
        let mut simulation = Simulation::new(deployment.clone(), &mut witness);
        trace.events().iter().for_each(|event| simulation.step(event, &mut witness));
        simulation.drain(&mut witness);
        witness.carried
    }
}

struct Witness<'a> {
    deployment: &'a Deployment,
    awaited: BTreeSet<u64>,
    carried: Deliveries,
}

impl Observer for Witness<'_> {
    fn notice(&mut self, round: Round, activity: Activity<'_>) {
        match activity {
            Activity::Delivered(it) => {
                let (from, to, sent) = (it.message.from, it.message.to, it.message.sent);
                if it.to == self.deployment.placement(to).component && self.awaited.remove(&it.number) {
                    self.carried.deliveries.push(Delivery { from, to, sent, arrives: round });
                }
            }
            Activity::Verdict { monitor, verdict } => self.carried.report = Some((monitor, verdict, round)),
            _ => {}
        }
    }
}
