//! The forks in force, and what they change in the verdict.

use horae_engine::model::{Effect as Mishap, Incident, Scenario};
use horae_engine::simulation::Outcome;
use leptos::prelude::*;

use super::{Fork, Forks};
use crate::session::{Run, Session};
use crate::ui::wording::{counted, fill, monitor_name};
use crate::ui::{Icon, IconView, Math, MathView, Notation};
use crate::views::run::explanation_job::{ExplanationJob, Finding, Matter};

#[component]
pub fn ForksNotice() -> impl IntoView {
    let (session, forks, notation) = (Session::current(), Forks::current(), Notation::current());
    let (player, in_force) = (session.player, forks.in_force);
    let unforked = ExplanationJob::follow(move || {
        let (run, in_force) = (player.run.get(), in_force.get());
        (!in_force.is_empty()).then(|| {
            let mut state = session.state();
            in_force.iter().for_each(|fork| fork.undo(&mut state));
            let mut scenario = Scenario::clone(&state.to_run());
            scenario.settings.incidents.clear();
            ExplanationJob::new(&run, scenario, Matter::Outcome)
        })
    });
    let change = move || {
        player.extent.track();
        let Some(Ok(Finding::Outcome(before))) = unforked.get() else { return None };
        let (before, now) = (ending(&before), ending(player.run.read().playback().outcome()?));
        Some(if before == now { format!("Still {now}.") } else { format!("Now {now}; was {before}.") })
    };
    let is_explored = Memo::new(move |_| player.extent.get().complete);
    let item = move |fork: Fork| {
        let math = words(&fork, &player.run.read(), notation);
        let is_drop = matches!(&fork, Fork::Message(incident) if incident.effect == Mishap::Drop);
        let undo = move |_| session.update(|state| fork.undo(state));
        let label = format!("Undo: {math}");
        view! {
            <li>
                <span><MathView math />{is_drop.then(|| view! { " " <em>"outside the algorithms’ assumptions"</em> })}</span>
                <button class="button quiet icon-only small" aria-label=label title="Undo" on:click=undo>
                    <IconView icon=Icon::Undo />
                </button>
            </li>
        }
    };
    let items = move || {
        is_explored.track();
        in_force.get().into_iter().map(item).collect_view()
    };
    view! {
        <section class="notice warning forks" aria-label="Forks in force" data-testid="forks">
            <b>"What if"</b>
            <ul>{items}</ul>
            <p role="status">{change}</p>
        </section>
    }
}

fn ending(outcome: &Outcome) -> String {
    match outcome.round {
        Some(round) => format!("{} in round {round}", outcome.verdict),
        None => outcome.verdict.to_string(),
    }
}

fn words(fork: &Fork, run: &Run, notation: Notation) -> Math {
    match fork {
        &Fork::Hidden(round, proposition) => {
            let name = notation.name(run.scenario.system.proposition_name(proposition));
            fill("{} is hidden in round {}", [name, Math::plain(round.to_string())])
        }
        Fork::Message(incident) => {
            let fate = match incident.effect {
                Mishap::Delay(rounds) => format!("is {} late", counted(rounds.into(), "round")),
                Mishap::Duplicate => "arrives twice".to_owned(),
                _ => "is lost".to_owned(),
            };
            let parts = [message(incident, run), Math::plain(incident.departs.to_string()), Math::plain(fate)];
            fill("{} of round {} {}", parts)
        }
    }
}

fn message(incident: &Incident, run: &Run) -> Math {
    let under_way = run.playback().transmissions(incident.departs..=incident.departs);
    match under_way.iter().find(|it| (it.number, it.departs) == (incident.message, incident.departs)) {
        Some(it) => fill("{} → {}", [it.message.from, it.message.to].map(|id| monitor_name(run.deployment(), id))),
        None => Math::plain("an unsent message"),
    }
}
