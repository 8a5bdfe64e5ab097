//! The reference: the automaton reads the global trace, with no network and no EHE.

use std::rc::Rc;

use smallvec::smallvec;

use super::{Algorithm, Input, Monitor, Outbox, Plan, Role, Setup, SetupError, View};
use crate::Id;
use crate::ehe::{Ehe, Facts, Machine, Memory};
use crate::model::{ComponentId, Round, StateSet};

pub(super) struct Central;

impl Algorithm for Central {
    fn name(&self) -> &'static str {
        "central"
    }

    fn title(&self) -> &'static str {
        "Central"
    }

    fn summary(&self) -> &'static str {
        "The reference: one monitor reads the whole trace, with no network."
    }

    fn setup(&self, setup: &mut Setup<'_>) -> Result<Plan, SetupError> {
        let machine = setup.machine()?;
        let states = smallvec![machine.automaton().initial()];
        let reader = Reader { machine: machine.clone(), states, read: Round::START, facts: Facts::default() };
        let mut plan = Plan::default();
        plan.add(ComponentId::new(0), Role::Central, Some(machine), reader);
        Ok(plan)
    }
}

#[derive(Clone)]
struct Reader {
    machine: Rc<Machine>,
    /// More than one only after an unobserved value.
    states: StateSet,
    read: Round,
    /// Those of the round `read`.
    facts: Facts,
}

impl Monitor for Reader {
    fn step(&mut self, input: Input<'_>, outbox: &mut Outbox) {
        let automaton = self.machine.automaton();
        if let Some(event) = input.observed {
            (self.read, self.facts) = (input.round, self.machine.read(event, |_| true));
            self.states = automaton.successors_of_all(&self.states, &self.facts.values);
        }
        if let [state] = self.states[..] {
            outbox.know(self.read, state);
        }
        outbox.report(automaton.verdict_of_all(&self.states));
    }

    fn view(&self) -> View {
        let mut memory = Memory::default();
        memory.forget_through(self.read.previous());
        memory.record(self.read, self.facts);
        View::new(Some(&Ehe::starting_among(self.machine.clone(), self.read, self.states.clone())), &memory)
    }
}
