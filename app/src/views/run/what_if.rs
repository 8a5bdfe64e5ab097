//! "What if?": a message is delayed, duplicated or dropped, or an observation hidden, and the run forks.

mod notice;

use std::collections::BTreeSet;

use horae_engine::model::{Effect as Mishap, Incident, PropositionId, Round, Scenario};
use horae_engine::simulation::Transmission;
use leptos::prelude::*;

use crate::session::{Run, Session, State};
pub use notice::ForksNotice;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Fork {
    Message(Incident),
    Hidden(Round, PropositionId),
}

impl Fork {
    fn undo(&self, state: &mut State) {
        match *self {
            Self::Message(ref incident) => state.change(|scenario| {
                forget_later(scenario, incident);
                scenario.settings.incidents.retain(|other| other != incident);
            }),
            Self::Hidden(round, proposition) => drop(state.position.hidden.remove(&(round, proposition))),
        }
    }
}

/// After a fork, the same numbers may stand for other messages.
fn forget_later(scenario: &mut Scenario, fork: &Incident) {
    scenario.settings.incidents.retain(|it| it.algorithm != fork.algorithm || it.departs <= fork.departs);
}

/// The forks that bear on `run`.
fn in_force(run: &Run, hidden: &BTreeSet<(Round, PropositionId)>) -> Vec<Fork> {
    let is_hidden = |&&(round, proposition): &&_| {
        let is_declared = run.scenario.system.propositions().any(|id| id == proposition);
        is_declared && run.trace.event(round).is_some_and(|event| event.get(proposition).is_none())
    };
    let hidden = hidden.iter().filter(is_hidden).map(|&(round, proposition)| Fork::Hidden(round, proposition));
    run.deployment().settings().incidents.iter().cloned().map(Fork::Message).chain(hidden).collect()
}

#[derive(Clone, Copy)]
pub(super) struct Forks {
    session: Session,
    pub in_force: Memo<Vec<Fork>>,
}

impl Forks {
    pub fn provide(session: Session) -> Self {
        let hidden = session.select(|state| state.position.hidden.clone());
        let forks =
            Self { session, in_force: Memo::new(move |_| in_force(&session.player.run.read(), &hidden.read())) };
        provide_context(forks);
        forks
    }

    pub fn current() -> Self {
        expect_context()
    }

    pub fn hide(self, round: Round, proposition: PropositionId) {
        let run = self.session.player.run.get_untracked();
        if run.trace.event(round).and_then(|event| event.get(proposition)).is_some() {
            self.session.update(|state| _ = state.position.hidden.insert((round, proposition)));
        }
    }

    /// Delays of one message add up. An algorithm that cannot run with `mishap` refuses it.
    fn befall(self, number: u64, departs: Round, mut mishap: Mishap) {
        let algorithm = self.session.player.run.read_untracked().deployment().algorithm().name();
        let mut scenario = Scenario::clone(self.session.state().shown());
        let incidents = &mut scenario.settings.incidents;
        let is_its = |it: &Incident| (it.algorithm.as_str(), it.message, it.departs) == (algorithm, number, departs);
        incidents.retain(|earlier| match (earlier.effect, &mut mishap) {
            _ if !is_its(earlier) => true,
            (Mishap::Delay(before), Mishap::Delay(rounds)) => {
                *rounds += before;
                false
            }
            (before, now) => before != *now,
        });
        let incident = Incident::new(algorithm, number, departs, mishap);
        forget_later(&mut scenario, &incident);
        scenario.settings.incidents.push(incident);
        self.session.attempt(|state| state.change(|current| *current = scenario));
    }
}

/// What can be done to a message in flight. Nothing can to a copy, or to what is lost already.
pub(super) fn message_actions(transmission: &Transmission) -> Option<AnyView> {
    let (forks, number, departs) = (Forks::current(), transmission.number, transmission.departs);
    let action = |label: &'static str, title: &'static str, mishap| {
        view! { <button class="button small" title=title on:click=move |_| forks.befall(number, departs, mishap)>{label}</button> }
    };
    (!transmission.duplicate && !transmission.lost).then(|| {
        view! {
            <div class="what-if" role="group" aria-label="What if?">
                <span class="eyebrow">"What if?"</span>
                {action("Delay", "It arrives one round later", Mishap::Delay(1))}
                {action("Duplicate", "A copy arrives a round after it", Mishap::Duplicate)}
                {action("Drop", "It never arrives, which no algorithm is made for", Mishap::Drop)}
                <small>"A drop is outside the algorithms’ assumptions."</small>
            </div>
        }
        .into_any()
    })
}

pub(super) fn hide_button(round: Round, proposition: PropositionId, name: &str) -> AnyView {
    let forks = Forks::current();
    view! {
        <button
            class="button quiet small"
            aria-label=format!("Hide {name} in round {round}")
            title="What if it had not been observed?"
            on:click=move |_| forks.hide(round, proposition)
        >
            "Hide"
        </button>
    }
    .into_any()
}
