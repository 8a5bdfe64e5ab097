//! Tasks that ask the learner to make something: a trace, a monitor or a placement.

use std::rc::Rc;

use serde::Deserialize;

use super::answer::{Answer, Feedback, Form, MAX_ANSWER_ROUNDS};
use super::exercise::{Exercise, Posed, component_names, deploy, network_of, under};
use crate::Id;
use crate::algorithms::Deployment;
use crate::analysis::{Compatibility, Demands, Equivalence, MonitorNetwork, compare};
use crate::logic::{Formula, Verdict};
use crate::model::{MonitorId, Property, Round, Routes, Scenario, Settings, Specification, Trace};
use crate::simulation::run;

/// When the algorithm must report a verdict, compared with the central monitor.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Reporting {
    Late,
    Never,
}

/// Write a trace with a given verdict.
pub(super) struct TraceTask {
    scenario: Scenario,
    verdict: Verdict,
    reported: Option<Reporting>,
    central: Rc<Deployment>,
    chosen: Rc<Deployment>,
}

impl TraceTask {
    pub fn new(scenario: Scenario, verdict: Verdict, reported: Option<Reporting>) -> Posed<Self> {
        let (central, chosen) = (deploy(&under("central", scenario.clone()))?, deploy(&scenario)?);
        Ok(Self { scenario, verdict, reported, central, chosen })
    }
}

impl Exercise for TraceTask {
    fn form(&self) -> Form {
        Form::Trace(self.scenario.system.proposition_names().into_iter().map(str::to_owned).collect())
    }

    fn check(&self, answer: &Answer) -> Option<Feedback> {
        let Answer::Trace(rounds) = answer else { return None };
        let propositions = self.scenario.system.propositions();
        if rounds.len() > MAX_ANSWER_ROUNDS || rounds.iter().any(|values| values.len() != propositions.len()) {
            return None;
        }
        let trace: Trace =
            rounds.iter().map(|values| propositions.clone().zip(values.iter().copied()).collect()).collect();
        let (central, chosen) = (run(&self.central, &trace), run(&self.chosen, &trace));
        let algorithm = self.chosen.algorithm().title();
        let deed = if central.verdict == Verdict::True { "satisfies" } else { "violates" };
        let (right, text) = match central.round {
            None => (false, "At the end of your trace the verdict is still ?, so nothing is settled yet.".to_owned()),
            Some(round) => {
                let fact = format!("Your trace {deed} the property in round {round}");
                match (self.reported, chosen.round) {
                    _ if central.verdict != self.verdict => (false, format!("{fact}, which is the opposite verdict.")),
                    (None, _) => (true, format!("{fact}, whatever follows.")),
                    (Some(report), None) => {
                        (matches!(report, Reporting::Never), format!("{fact}, and {algorithm} never reports it."))
                    }
                    (Some(report), Some(at)) => (
                        matches!(report, Reporting::Late) && at > round,
                        format!("{fact}, and {algorithm} reports it in round {at}."),
                    ),
                }
            }
        };
        let end = chosen.round.unwrap_or(trace.end());
        Some(Feedback::new(right, text).shown_by(Scenario { trace: trace.into(), ..self.scenario.clone() }, end))
    }
}

/// Draw the monitor of a formula.
pub(super) struct MonitorTask {
    scenario: Scenario,
    wanted: MonitorNetwork,
}

impl MonitorTask {
    pub fn new(scenario: Scenario, formula: &Formula) -> Posed<Self> {
        let scenario = Scenario { specification: formula.clone().into(), ..scenario };
        Ok(Self { wanted: network_of(&scenario)?, scenario })
    }
}

impl Exercise for MonitorTask {
    fn form(&self) -> Form {
        Form::Monitor
    }

    fn check(&self, answer: &Answer) -> Option<Feedback> {
        let Answer::Monitor(drawing) = answer else { return None };
        let system = &self.scenario.system;
        let specification = Specification::Centralized(Property::Automaton(drawing.clone()));
        let mut drawn = Scenario::new(system.clone(), specification, Trace::default()).titled("Your monitor", "");
        drawn.settings = Settings::for_algorithm("central");
        let comparison = network_of(&drawn).and_then(|ours| Ok(compare(&ours, &self.wanted, 0)?));
        Some(match comparison {
            Err(error) => Feedback::new(false, format!("This is not a monitor yet: {error}.")),
            Ok(Equivalence::Equivalent) => {
                Feedback::new(true, "Your monitor gives the formula's verdict on every trace.")
            }
            Ok(Equivalence::UpTo { .. }) => {
                Feedback::new(false, "Your monitor is too large to compare. Draw a smaller one.")
            }
            Ok(Equivalence::Different { trace, verdicts }) => {
                let [ours, theirs] = verdicts.map(Verdict::symbol);
                let place = match trace.rounds.is_empty() {
                    true => "Before any round".to_owned(),
                    false => format!("On the trace `{trace}`, which lists what holds in each round,"),
                };
                drawn.trace = trace.to_trace(system).into();
                Feedback::new(
                    false,
                    format!("{place} your monitor says {ours}, and the formula's verdict is {theirs}."),
                )
                .shown_by(drawn, Round(trace.rounds.len() as u64))
            }
        })
    }
}

/// Place the free monitors so that every verdict gets through.
pub(super) struct PlacementTask {
    scenario: Scenario,
    demands: Demands,
    routes: Routes,
    free: Vec<MonitorId>,
}

impl PlacementTask {
    pub fn new(scenario: Scenario) -> Posed<Self> {
        let demands = Demands::of(&network_of(&scenario)?);
        let routes = Routes::new(&scenario.system, 1);
        let free: Vec<_> = demands.monitors().filter(|id| demands.fixed[id.index()].is_none()).collect();
        if free.is_empty() {
            return Err("no monitor is free to be placed".into());
        }
        if Compatibility::of(&demands, &routes).is_compatible() == Some(false) {
            return Err("no placement is compatible with the links".into());
        }
        Ok(Self { scenario, demands, routes, free })
    }
}

impl Exercise for PlacementTask {
    fn form(&self) -> Form {
        let monitors = self.free.iter().map(|id| self.demands.names[id.index()].clone()).collect();
        Form::Places { monitors, components: component_names(&self.scenario) }
    }

    fn check(&self, answer: &Answer) -> Option<Feedback> {
        let Answer::Chosen(chosen) = answer else { return None };
        let (system, mut places) = (&self.scenario.system, self.demands.fixed.clone());
        for (position, monitor) in self.free.iter().enumerate() {
            places[monitor.index()] = Some(system.components().nth(*chosen.get(position)?)?);
        }
        Some(match self.demands.obstacles(&self.routes, &places).first() {
            None => Feedback::new(true, "Every monitor can reach all those that depend on it."),
            Some(obstacle) => {
                let [sender, receiver] = [obstacle.sender, obstacle.receiver].map(|id| &self.demands.names[id.index()]);
                let [from, to] = [obstacle.from, obstacle.to].map(|id| system.component_name(id));
                let need = format!("`{sender}` on {from} must reach `{receiver}` on {to}");
                Feedback::new(false, format!("{need}, and no links lead from {from} to {to}."))
            }
        })
    }
}
