//! Choreography: a network of monitors, each of which reports the verdicts of its part to its parents.

use std::rc::Rc;

use super::{Algorithm, Input, Monitor, Outbox, Payload, Phase, Plan, Role, Setup, SetupError, View, split};
use crate::Id;
use crate::ehe::{Ehe, Instances, Machine, Memory};
use crate::logic::IdSet;
use crate::model::{MonitorId, Property, PropositionId, Source, Specification};

/// How many of a monitor's oldest instances are shown, and of its newest.
const SHOWN_AT_EACH_END: usize = 2;

pub(super) struct Choreography;

impl Algorithm for Choreography {
    fn name(&self) -> &'static str {
        "chor"
    }

    fn title(&self) -> &'static str {
        "Choreography"
    }

    fn summary(&self) -> &'static str {
        "The formula is split among the components, and the parts report their verdicts upwards."
    }

    fn setup(&self, setup: &mut Setup<'_>) -> Result<Plan, SetupError> {
        let Specification::Centralized(Property::Formula(formula)) = setup.specification else {
            return Err(SetupError::Unsupported("Choreography needs a formula to split".to_owned()));
        };
        let system = setup.system;
        let parts = split(formula, system, setup.settings.compact)?.monitors;
        let source = |name: &str| match parts.iter().position(|part| part.name == name) {
            Some(position) => Some(Source::Monitor(MonitorId::new(position))),
            None => system.find_proposition(name).map(Source::Proposition),
        };
        let mut members = Vec::new();
        for part in &parts {
            let in_part = |error| SetupError::InMonitor { monitor: part.name.clone(), error: Box::new(error) };
            let automaton = setup.automaton(&part.property).map_err(in_part)?;
            let machine = Machine::new(automaton, source).map_err(SetupError::UnknownProposition)?;
            members.push((machine, setup.component(part.component.as_deref().unwrap_or_default())?));
        }

        let ids = MonitorId::all(members.len());
        let mut plan = Plan::default();
        for (id, (machine, host)) in ids.clone().zip(&members) {
            let refers =
                |parent: MonitorId, child| members[parent.index()].0.variable(Source::Monitor(child)).is_some();
            let reachable = |child: MonitorId| setup.routes.reaches(*host, members[child.index()].1);
            let senses =
                Senses { machine: machine.clone(), watched: system.observed_by(*host), memory: Memory::default() };
            let killable = ids.clone().filter(|&child| refers(id, child) && reachable(child)).collect();
            let parents: Vec<_> = ids.clone().filter(|&parent| refers(parent, id)).collect();
            parents.iter().for_each(|&parent| plan.connect(id, parent));
            if id.index() == 0 {
                let root = Root { ehe: Ehe::new(machine.clone()), senses, killable };
                plan.add(*host, Role::Root, Some(machine.clone()), root);
            } else {
                let child = Child { instances: Instances::new(machine.clone()), senses, parents, killable };
                plan.add(*host, Role::Child, Some(machine.clone()), child);
            }
            let (placement, part) = (&mut plan.placements[id.index()], &parts[id.index()]);
            (placement.name, placement.formula) = (part.name.clone(), part.property.formula().cloned());
        }
        Ok(plan)
    }
}

/// How a monitor of the network fills its memory: from its children and from its component.
#[derive(Clone)]
struct Senses {
    machine: Rc<Machine>,
    watched: IdSet<PropositionId>,
    memory: Memory,
}

impl Senses {
    fn take_in(&mut self, input: Input<'_>) {
        self.memory.begin_round();
        for message in input.inbox {
            if let Payload::Verdict { start, value } = message.payload
                && let Some(reference) = self.machine.variable(Source::Monitor(message.from))
                && start < input.round
            {
                self.memory.record(start, [(reference, value)].into_iter().collect());
            }
        }
        if let Some(event) = input.observed {
            self.memory.record(input.round, self.machine.read(event, |proposition| self.watched.contains(proposition)));
        }
    }
}

#[derive(Clone)]
struct Root {
    senses: Senses,
    ehe: Ehe,
    /// The children that links lead back to. A kill only saves work, so the others get none.
    killable: Rc<[MonitorId]>,
}

impl Monitor for Root {
    fn step(&mut self, input: Input<'_>, outbox: &mut Outbox) {
        self.senses.take_in(input);
        if input.observed.is_some() {
            self.ehe.extend_to(input.round);
        }
        outbox.mark(Phase::Extend, || self.view());
        outbox.count(self.ehe.evaluate(self.senses.memory.news()));
        outbox.mark(Phase::Rewrite, || self.view());
        outbox.conclude(&self.ehe);
        self.ehe.collect_garbage();
        self.senses.memory.forget_through(self.ehe.start());
        if outbox.verdict.is_final() {
            self.killable.iter().for_each(|&child| outbox.send(child, Payload::Kill));
        }
    }

    fn view(&self) -> View {
        View::new(Some(&self.ehe), &self.senses.memory)
    }
}

#[derive(Clone)]
struct Child {
    senses: Senses,
    instances: Instances,
    /// Those that have not killed it. With none left, it is done.
    parents: Vec<MonitorId>,
    killable: Rc<[MonitorId]>,
}

impl Monitor for Child {
    fn step(&mut self, input: Input<'_>, outbox: &mut Outbox) {
        if self.parents.is_empty() {
            return;
        }
        for kill in input.inbox.iter().filter(|message| matches!(message.payload, Payload::Kill)) {
            self.parents.retain(|&parent| parent != kill.from);
        }
        if self.parents.is_empty() {
            return self.killable.iter().for_each(|&child| outbox.send(child, Payload::Kill));
        }

        self.senses.take_in(input);
        if input.observed.is_some() {
            self.instances.respawn();
        }
        outbox.mark(Phase::Extend, || self.view());
        outbox.count(self.instances.evaluate(self.senses.memory.news()));
        outbox.mark(Phase::Rewrite, || self.view());
        self.instances.collect(|start, value| {
            self.parents.iter().for_each(|&parent| outbox.send(parent, Payload::Verdict { start, value }));
        });
        self.senses.memory.forget_through(self.instances.settled());
    }

    fn view(&self) -> View {
        View {
            cohorts: self.instances.sample(SHOWN_AT_EACH_END),
            instances: self.instances.pending(),
            memory: self.senses.memory.clone(),
            done: self.parents.is_empty(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::{Deployment, Message};
    use crate::logic::Formula;
    use crate::model::{Round, Settings, System};
    use crate::synthesis::Library;

    /// A run stops at the root's verdict, so the kills that follow it are driven by hand.
    #[test]
    fn a_monitor_stops_and_kills_its_children_once_all_its_parents_have_killed_it() {
        let system = System::new([("A", ["a"]), ("B", ["b"]), ("C", ["c"])]).unwrap();
        let formula = Formula::parse("(a & a & a & a & a & (b & b & (c & c & a))) | X a").unwrap();
        let settings = Settings::for_algorithm("chor");
        let chor = Deployment::new(&system, &formula.into(), &settings, &mut Library::default()).unwrap();
        let [root, middle, leaf] = [0, 1, 2].map(MonitorId::new);
        let mut monitor = chor.fresh_monitors().remove(middle.index());
        let event = system.propositions().map(|proposition| (proposition, false)).collect();
        let mut step = |round, killer: Option<MonitorId>| {
            let kill = killer.map(|from| Message { from, to: middle, sent: Round(round - 1), payload: Payload::Kill });
            let mut outbox = Outbox::default();
            monitor.step(Input { round: Round(round), observed: Some(&event), inbox: kill.as_slice() }, &mut outbox);
            outbox.messages
        };
        assert_eq!(step(1, Some(leaf)), [(root, Payload::Verdict { start: Round(1), value: false })]);
        assert_eq!(step(2, Some(root)), [(leaf, Payload::Kill)]);
        assert_eq!(step(3, Some(root)), []);
    }
}
