//! Tasks that ask what a run will do.

use std::rc::Rc;

use super::answer::{Answer, Feedback, Form};
use super::exercise::{Exercise, Posed, component_names, deploy, network_of, under};
use crate::Id;
use crate::algorithms::Payload;
use crate::ehe::Machine;
use crate::model::{ComponentId, Event, Round, Scenario, Source, StateId, StateSet};
use crate::simulation::{Heading, Playback, run};
use crate::workloads::{events_of, trace_of};

/// How many rounds a prediction looks ahead, at most.
const HORIZON: u64 = 10_000;

fn one(answer: &Answer) -> Option<usize> {
    if let Answer::Chosen(chosen) = answer { <[usize; 1]>::try_from(&chosen[..]).ok().map(|[it]| it) } else { None }
}

/// In which states can the automaton be after a round, for all that some components know?
pub(super) struct StateTask {
    machine: Rc<Machine>,
    round: Round,
    /// The states that are possible before that round, and after it.
    possible: [StateSet; 2],
    /// What is known of that round, in words.
    known: String,
}

impl StateTask {
    pub fn new(scenario: Scenario, round: Round, observers: &[ComponentId]) -> Posed<Self> {
        let (network, system) = (network_of(&scenario)?, &scenario.system);
        if !network.is_centralized() {
            return Err("it needs one formula or automaton, not a network of monitors".into());
        }
        let events: Vec<Event> = events_of(&scenario).take(round.0.min(HORIZON) as usize).collect();
        let last = events.last().filter(|_| events.len() as u64 == round.0);
        let last = last.ok_or_else(|| format!("the trace has no round {round} among its first {HORIZON}"))?;
        let machine = network.member(network.root()).machine.clone();
        let watched = |proposition| observers.contains(&system.owner(proposition));
        let mut possible = [StateSet::new(), StateSet::from_slice(&[machine.automaton().initial()])];
        for event in &events {
            let next = machine.automaton().successors_of_all(&possible[1], &machine.read(event, watched).values);
            possible = [possible[1].clone(), next];
        }
        let read = system.propositions().filter(|&id| machine.variable(Source::Proposition(id)).is_some());
        let known = read.map(|id| {
            let value = last.get(id).filter(|_| watched(id)).map_or("unknown".to_owned(), |value| value.to_string());
            format!("`{}` is {value}", system.proposition_name(id))
        });
        let known = known.collect::<Vec<_>>().join(", ");
        Ok(Self { machine, round, possible, known })
    }

    fn listed(&self, states: &[StateId]) -> String {
        let names: Vec<_> = states.iter().map(|&state| format!("`{}`", self.machine.automaton().name(state))).collect();
        names.join(" or ")
    }
}

impl Exercise for StateTask {
    fn form(&self) -> Form {
        let automaton = self.machine.automaton();
        Form::Several(automaton.states().map(|state| automaton.name(state).to_owned()).collect())
    }

    fn check(&self, answer: &Answer) -> Option<Feedback> {
        let Answer::Chosen(chosen) = answer else { return None };
        let states = chosen.iter().map(|&index| self.machine.automaton().states().nth(index));
        let (chosen, [before, after]) = (states.collect::<Option<Vec<_>>>()?, &self.possible);
        let facts = format!("Before round {} it is in {}. Then {}.", self.round, self.listed(before), self.known);
        let extra = chosen.iter().find(|state| !after.contains(state));
        Some(match extra {
            Some(&extra) => Feedback::new(false, format!("{facts} That cannot lead to {}.", self.listed(&[extra]))),
            None if after.iter().all(|state| chosen.contains(state)) => {
                Feedback::new(true, format!("{facts} That leads to {}.", self.listed(after)))
            }
            None if chosen.is_empty() => return None,
            None => {
                Feedback::new(false, format!("{facts} That can lead to {}, but also elsewhere.", self.listed(&chosen)))
            }
        })
    }
}

/// Where is an EHE sent next?
pub(super) struct DestinationTask {
    scenario: Scenario,
    sent: Round,
    from: ComponentId,
    to: ComponentId,
    /// The earliest round of which the EHE then lacks something, and the owners of what it lacks.
    awaited: Vec<(Round, ComponentId)>,
}

impl DestinationTask {
    pub fn new(scenario: Scenario, shown: Round) -> Posed<Self> {
        let deployment = deploy(&scenario)?;
        let mut playback = Playback::new(deployment.clone(), Rc::new(trace_of(&scenario)?));
        playback.explore(HORIZON);
        let transmissions = playback.transmissions(Round::START..=playback.explored());
        let mut messages = transmissions.iter().map(|transmission| &transmission.message);
        let message = messages.find(|message| message.sent > shown && matches!(message.payload, Payload::Ehe(_)));
        let message = message.ok_or_else(|| format!("no EHE is sent after round {shown}"))?;
        let frame = playback.frame(message.sent);
        let atoms = frame.monitors[message.from.index()].tables.iter().flat_map(|table| &table.awaited);
        let awaited = atoms.filter_map(|atom| match atom.source {
            Source::Proposition(proposition) => Some((atom.round, scenario.system.owner(proposition))),
            Source::Monitor(_) => None,
        });
        let [from, to] = [message.from, message.to].map(|monitor| deployment.placement(monitor).component);
        Ok(Self { awaited: awaited.collect(), scenario, sent: message.sent, from, to })
    }
}

impl Exercise for DestinationTask {
    fn form(&self) -> Form {
        Form::One(component_names(&self.scenario))
    }

    fn check(&self, answer: &Answer) -> Option<Feedback> {
        let system = &self.scenario.system;
        let chosen = system.components().nth(one(answer)?)?;
        let (name, from, sent) = (system.component_name(chosen), system.component_name(self.from), self.sent);
        let need = match self.awaited.first() {
            None => "It then waits for nothing".to_owned(),
            Some((round, _)) => {
                let share = if self.awaited.iter().any(|it| it.1 == chosen) { "something" } else { "nothing" };
                format!("Its earliest open round is then {round}, of which it needs {share} from {name}")
            }
        };
        Some(match chosen == self.to {
            true => Feedback::new(true, format!("{from} sends it to {name} in round {sent}. {need}."))
                .shown_by(self.scenario.clone(), sent),
            false => Feedback::new(false, format!("{from} sends it on in round {sent}, but not to {name}. {need}.")),
        })
    }
}

/// Under which algorithm is a metric least?
pub(super) struct AlgorithmTask {
    metric: Heading,
    /// The title of each candidate, its scenario, its last round and its figure.
    runs: Vec<(&'static str, Scenario, Round, f64)>,
}

impl AlgorithmTask {
    pub fn new(scenario: Scenario, metric: Heading, among: &[String]) -> Posed<Self> {
        let trace = trace_of(&scenario)?;
        let measure = |name: &String| {
            let scenario = under(name, scenario.clone());
            let deployment = deploy(&scenario)?;
            let metrics = run(&deployment, &trace).metrics;
            let figure = metrics.get(metric.key).ok_or("its metric is not measured")?;
            Ok((deployment.algorithm().title(), scenario, Round(metrics.rounds), figure))
        };
        Ok(Self { metric, runs: among.iter().map(measure).collect::<Posed<_>>()? })
    }
}

impl Exercise for AlgorithmTask {
    fn form(&self) -> Form {
        Form::One(self.runs.iter().map(|run| run.0.to_owned()).collect())
    }

    fn check(&self, answer: &Answer) -> Option<Feedback> {
        let (title, scenario, end, figure) = self.runs.get(one(answer)?)?;
        let least = self.runs.iter().map(|run| run.3).fold(*figure, f64::min);
        let right = *figure == least;
        let others = if right { "No other does better".to_owned() } else { format!("Another comes to {least:.2}") };
        let measured = format!("{figure:.2} {}", self.metric.unit);
        let text = format!("{title} comes to {}. {others}.", measured.trim_end());
        Some(Feedback::new(right, text).shown_by(scenario.clone(), *end))
    }
}
