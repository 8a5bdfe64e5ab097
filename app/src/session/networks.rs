//! The current specification as networks of monitors, whether or not it can run.

use std::rc::Rc;

use gloo_timers::callback::Timeout;
use horae_engine::algorithms::split;
use horae_engine::analysis::MonitorNetwork;
use horae_engine::model::{Property, Scenario, Specification};
use horae_engine::synthesis::Library;
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

use super::setup::without_trace;
use super::{PATIENCE, Session};
use crate::platform::worker::{Job, Worker};

/// A specification resolved on its system. An error says why it does not fit.
pub struct Networks {
    /// What they are of, without its trace. It can lag a moment behind the session's.
    pub scenario: Scenario,
    /// The specification itself. A centralized one is a single monitor.
    pub own: Result<Rc<MonitorNetwork>, String>,
    /// Chor's split, if the specification is a formula.
    pub split: Option<Result<Rc<MonitorNetwork>, String>>,
    /// The automata of both, which spare a worker their synthesis.
    pub library: Library,
}

/// The slow half of making [`Networks`]. The page must not try again what failed here.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Resolution {
    library: Library,
    own: Result<Specification, String>,
    split: Option<Result<Specification, String>>,
}

/// The job of synthesizing the monitors of a specification and of its split, but for those in the `library`.
#[derive(Deserialize, Serialize)]
pub struct Resolving {
    scenario: Scenario,
    library: Library,
}

impl Job for Resolving {
    type Reply = Resolution;

    fn run(self) -> Result<Resolution, String> {
        let Self { scenario, mut library } = self;
        let Scenario { system, specification, settings, .. } = &scenario;
        let mut checked = |it| MonitorNetwork::new(system, &it, &mut library).map(|_| it);
        let own = checked(specification.clone()).map_err(|error| error.to_string());
        let split = match specification {
            Specification::Centralized(Property::Formula(formula)) => {
                let parts = split(formula, system, settings.compact).map(Specification::Decentralized);
                Some(parts.and_then(checked).map_err(|error| error.to_string()))
            }
            _ => None,
        };
        Ok(Resolution { library, own, split })
    }
}

impl Networks {
    fn new(scenario: Scenario, Resolution { mut library, own, split }: Resolution) -> Self {
        let mut build = |specification: Result<Specification, String>| {
            let network = MonitorNetwork::new(&scenario.system, &specification?, &mut library);
            network.map(Rc::new).map_err(|error| error.to_string())
        };
        Self { own: build(own), split: split.map(build), scenario, library }
    }

    /// The monitors that Chor would run: a formula's split, or else the specification itself.
    pub fn choreographed(&self) -> &Result<Rc<MonitorNetwork>, String> {
        self.split.as_ref().unwrap_or(&self.own)
    }
}

/// Chor's split, if the specification is a formula that the system can observe.
pub fn split_of(scenario: &Scenario) -> Option<Specification> {
    let Specification::Centralized(Property::Formula(formula)) = &scenario.specification else { return None };
    split(formula, &scenario.system, scenario.settings.compact).ok().map(Specification::Decentralized)
}

fn properties(scenario: &Scenario) -> Vec<&Property> {
    match &scenario.specification {
        Specification::Centralized(property) => vec![property],
        Specification::Decentralized(network) => network.monitors.iter().map(|monitor| &monitor.property).collect(),
    }
}

impl Session {
    /// Follows the current scenario for as long as the calling component lives. `None` at first,
    /// and while a slow synthesis is under way.
    pub fn networks(self) -> Signal<Option<Rc<Networks>>, LocalStorage> {
        let networks = RwSignal::new_local(None::<Rc<Networks>>);
        let subject = Memo::new(move |_| without_trace(&self.scenario()));
        let worker = Worker::default();
        let expiry = StoredValue::new_local(None);
        Effect::new(move || {
            let scenario = subject.get();
            let last = networks.get_untracked().filter(|last| properties(&last.scenario) == properties(&scenario));
            let library = last.map(|last| last.library.clone()).unwrap_or_default();
            expiry.set_value(Some(Timeout::new(PATIENCE, move || networks.set(None))));
            worker.submit(&Resolving { scenario: scenario.clone(), library }, move |reply| {
                let failed = |reason| Resolution { library: Library::default(), own: Err(reason), split: None };
                let resolution = reply.unwrap_or_else(failed);
                expiry.try_set_value(None);
                networks.try_set(Some(Rc::new(Networks::new(scenario, resolution))));
            });
        });
        networks.into()
    }
}
