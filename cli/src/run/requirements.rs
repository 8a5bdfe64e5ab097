//! Which requirements of a scenario fail in a run.

use std::rc::Rc;

use anyhow::{Context, Result};
use horae_engine::algorithms::Deployment;
use horae_engine::logic::Verdict;
use horae_engine::model::{Event, Requirement, Round, Scenario, Settings};
use horae_engine::simulation::Simulation;
use horae_engine::synthesis::Library;

/// A central monitor for each requirement.
pub struct Requirements<'a>(Vec<(&'a str, Simulation)>);

impl<'a> Requirements<'a> {
    pub fn new(scenario: &'a Scenario, library: &mut Library) -> Result<Self> {
        let settings = Settings::for_algorithm("central");
        let start = |Requirement { name, formula, .. }: &'a Requirement| {
            let central = Deployment::new(&scenario.system, &formula.clone().into(), &settings, library);
            let central = central.with_context(|| format!("requirement {name}"))?;
            Ok((name.as_str(), Simulation::new(Rc::new(central), &mut ())))
        };
        scenario.requirements().iter().map(start).collect::<Result<_>>().map(Self)
    }

    pub fn step(&mut self, event: &Event) {
        self.0.iter_mut().for_each(|(_, central)| central.step(event, &mut ()));
    }

    /// Those that are false, each with the round that made it so; none if the scenario has no requirements.
    pub fn failed(&self) -> Option<Vec<(&'a str, Round)>> {
        let failed = self.0.iter().filter(|(_, central)| central.verdict() == Verdict::False);
        (!self.0.is_empty()).then(|| failed.map(|(name, central)| (*name, central.round())).collect())
    }
}
