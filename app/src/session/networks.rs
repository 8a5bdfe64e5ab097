//! The current specification as networks of monitors, whether or not it can run.

use std::rc::Rc;

use horae_engine::algorithms::split_temporal;
use horae_engine::analysis::MonitorNetwork;
use horae_engine::model::{Scenario, Specification, TraceSource};
use horae_engine::synthesis::Library;
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

use super::Session;
use crate::platform::worker::{Job, use_answer};

/// A specification resolved on its system. An error says why it does not fit.
pub struct Networks {
    /// What they are of. It has no trace and no links, as those change no monitor.
    pub scenario: Scenario,
    /// The specification itself. A centralized one is a single monitor.
    pub own: Result<Rc<MonitorNetwork>, String>,
    /// Chor's split, if the specification is a formula.
    pub split: Option<Result<Rc<MonitorNetwork>, String>>,
    /// The automata of both, which spare a worker their synthesis.
    pub library: Library,
}

impl PartialEq for Networks {
    fn eq(&self, other: &Self) -> bool {
        self.scenario == other.scenario
    }
}

/// The slow half of making [`Networks`]. The page must not try again what failed here.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Resolution {
    library: Library,
    own: Result<Specification, String>,
    split: Option<Result<Specification, String>>,
}

/// The job of synthesizing the monitors of a specification and of its split.
#[derive(Deserialize, Serialize)]
pub struct Resolving(Scenario);

impl Job for Resolving {
    type Reply = Resolution;

    fn run(self) -> Result<Resolution, String> {
        let (scenario, mut library) = (self.0, Library::default());
        let Scenario { system, specification, settings, .. } = &scenario;
        let mut checked = |it| MonitorNetwork::new(system, &it, &mut library).map(|_| it);
        let own = checked(specification.clone()).map_err(|error| error.to_string());
        let split = specification.temporal().map(|formula| {
            let parts = split_temporal(&formula, system, settings.compact).map(Specification::Decentralized);
            parts.and_then(checked).map_err(|error| error.to_string())
        });
        Ok(Resolution { library, own, split })
    }
}

impl Networks {
    fn new(scenario: Scenario, reply: Result<Resolution, String>) -> Self {
        let failed = |reason| Resolution { library: Library::default(), own: Err(reason), split: None };
        let Resolution { mut library, own, split } = reply.unwrap_or_else(failed);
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
    let formula = scenario.specification.temporal()?;
    split_temporal(&formula, &scenario.system, scenario.settings.compact).ok().map(Specification::Decentralized)
}

/// All that the monitors depend on.
fn essentials(scenario: &Scenario) -> Scenario {
    let system = scenario.system.clone().with_links(None).unwrap_or_else(|_| scenario.system.clone());
    let mut essentials = Scenario::new(system, scenario.specification.clone(), TraceSource::default());
    essentials.settings.compact = scenario.settings.compact;
    essentials
}

impl Session {
    /// Those of the user's scenario, for as long as the calling component lives. None while they are being built.
    pub fn networks(self) -> Signal<Option<Rc<Networks>>, LocalStorage> {
        let subject = Memo::new(move |_| essentials(&self.scenario()));
        let answer = use_answer(move || Some(subject.get()), |scenario| Resolving(scenario.clone()));
        let built = StoredValue::new_local(None::<Rc<Networks>>);
        Signal::derive_local(move || {
            let answer = answer.get()?;
            let mut built = built.write_value();
            built.take_if(|built| built.scenario != answer.0);
            Some(built.get_or_insert_with(|| Rc::new(Networks::new(answer.0.clone(), answer.1.clone()))).clone())
        })
    }
}
