//! Whether the places shown will do, in plain words, and what can be done next.

use horae_engine::Id;
use horae_engine::analysis::{Coverage, Obstacle};
use horae_engine::model::{ComponentId, Link, MonitorId, Round, System};
use leptos::prelude::*;

use super::job::Scheme;
use super::state::{Held, Placement};
use crate::session::{Section, Session};
use crate::ui::wording::{counted, fill, listed};
use crate::ui::{Icon, IconView, Math, MathView};
use crate::widgets::links_editor::links_of;

#[derive(Clone, Copy, PartialEq)]
enum Tone {
    Neutral,
    Good,
    Bad,
}

pub(super) fn bar(placement: Placement, busy: Signal<bool>, set: Callback<System>) -> AnyView {
    let session = Session::current();
    let finding = Memo::new(move |_| {
        if busy.get() { (Tone::Neutral, Math::plain("Searching for assignments…")) } else { finding(placement) }
    });
    let look = move || match finding.read().0 {
        Tone::Neutral => ("verdict-unknown", Icon::Info),
        Tone::Good => ("verdict-true", Icon::Check),
        Tone::Bad => ("verdict-false", Icon::Warning),
    };
    let mending = Memo::new(move |_| placement.mending());
    let mend = move |_| {
        let system = placement.results.read().system.clone();
        let added = mending.get().into_iter().map(|it| Link { from: it.from, to: it.to, delay: None });
        let links = links_of(&system).into_iter().chain(added).collect();
        if let Ok(system) = system.with_links(Some(links)) {
            set.run(system);
        }
    };
    let offer = move || {
        let mending = mending.read();
        let link = |it: &Obstacle| fill("{} → {}", [it.from, it.to].map(|id| placement.component_name(id)));
        let template = if mending.len() == 1 { "Add the link {}" } else { "Add the links {}" };
        view! { <MathView math=fill(template, [listed(mending.iter().map(link))]) /> }
    };
    let run = move |_| {
        if let Some((_, assignment)) = placement.assignment() {
            session.update(|state| {
                state.change(|scenario| placement.monitors.read_value().apply(&assignment, scenario));
                state.position.place.round = Round::START;
                state.show(Section::Run);
            });
        }
    };
    view! {
        <div class=move || format!("placement-finding {}", look().0)>
            <IconView icon=Signal::derive(move || look().1) />
            <p role="status" data-testid="finding">{move || view! { <MathView math=finding.get().1 /> }}</p>
            <button class="button" hidden=move || mending.read().is_empty() disabled=busy on:click=mend>{offer}</button>
            <button class="button primary" disabled=move || busy.get() || !placement.can_run() on:click=run>
                <IconView icon=Icon::Play />
                "Run this placement"
            </button>
        </div>
    }
    .into_any()
}

fn finding(placement: Placement) -> (Tone, Math) {
    match (placement.held.get(), placement.step.get()) {
        (Some(held), _) => in_hand(placement, held),
        (None, Some(step)) => attempt(placement, step),
        (None, None) => at_rest(placement),
    }
}

fn on(placement: Placement, monitor: MonitorId, component: ComponentId) -> Math {
    fill("{} on {}", [placement.monitor_name(monitor), placement.component_name(component)])
}

fn why(placement: Placement, Obstacle { sender, receiver, from, to, .. }: Obstacle) -> Math {
    let [sender, receiver] = [sender, receiver].map(|id| placement.monitor_name(id));
    let [from, to] = [from, to].map(|id| placement.component_name(id));
    fill("{} must reach {}, but no links lead from {} to {}", [sender, receiver, from, to])
}

fn in_hand(placement: Placement, Held { monitor, over }: Held) -> (Tone, Math) {
    let name = placement.monitor_name(monitor);
    if let Some(host) = placement.pin(monitor) {
        let template = match placement.monitors.read_value().scheme {
            Scheme::Given => "{} cannot move: it reads propositions that only {} observes.",
            Scheme::Orchestration => "{} cannot move: it forwards what {} observes.",
            Scheme::Split => "{} cannot move: Chor’s split gives it the part of the formula that belongs to {}.",
        };
        return (Tone::Neutral, fill(template, [name, placement.component_name(host)]));
    }
    let Some(host) = over.map(|id| placement.component_name(id)) else {
        return (
            Tone::Neutral,
            fill("Put {} on a component: drag it, click one, or use the arrows and Enter.", [name]),
        );
    };
    match placement.obstacle.get() {
        Some(obstacle) => (Tone::Bad, fill("{} does not fit on {}: {}.", [name, host, why(placement, obstacle)])),
        None => (Tone::Good, fill("{} fits on {}. {}", [name, host, outlook(placement)])),
    }
}

fn attempt(placement: Placement, step: usize) -> (Tone, Math) {
    let results = placement.results.read();
    let attempt = &results.attempts[step];
    let tried = attempt.monitor.and_then(|monitor| Some(on(placement, monitor, attempt.places[monitor.index()]?)));
    let tried = tried.map_or(Math::plain("First, the pinned monitors alone"), |tried| fill("Try {}", [tried]));
    match attempt.obstacle.map(|obstacle| why(placement, obstacle)) {
        Some(why) if step + 1 == results.attempts.len() => {
            (Tone::Bad, fill("{}: {}. Nothing is left to try, so no assignment is compatible.", [tried, why]))
        }
        Some(why) => (Tone::Bad, fill("{}: {}.", [tried, why])),
        None if attempt.is_solution() => {
            (Tone::Good, fill("{}: all are placed and compatible. The search ends.", [tried]))
        }
        None => (Tone::Neutral, fill("{}: compatible so far.", [tried])),
    }
}

fn at_rest(placement: Placement) -> (Tone, Math) {
    if let Some(cycle) = &placement.monitors.read_value().demands.cycle {
        let names = cycle.iter().chain(cycle.first()).map(|&id| placement.monitor_name(id));
        let path = names.reduce(|all, next| fill("{} → {}", [all, next])).unwrap_or_default();
        return (
            Tone::Bad,
            fill("No placement can run: the references {} form a cycle. Break it under Monitorability.", [path]),
        );
    }
    let obstacles = placement.mending();
    if !obstacles.is_empty() && placement.results.read().compatibility.is_compatible() == Some(false) {
        let pair = |it: &Obstacle| {
            fill("{} cannot reach {}", [on(placement, it.sender, it.from), on(placement, it.receiver, it.to)])
        };
        let all_pinned = obstacles.iter().all(|it| placement.pin(it.sender).and(placement.pin(it.receiver)).is_some());
        let template = if all_pinned {
            "No assignment is compatible: {}."
        } else {
            "No assignment is compatible. For instance, {}."
        };
        return (Tone::Bad, fill(template, [listed(obstacles.iter().map(pair))]));
    }
    if let Some(obstacle) = placement.obstacle.get() {
        return (Tone::Bad, fill("Not compatible: {}.", [why(placement, obstacle)]));
    }
    let places = placement.places.read();
    let waiting = MonitorId::all(places.len()).filter(|monitor| places[monitor.index()].is_none());
    let waiting: Vec<_> = waiting.map(|monitor| placement.monitor_name(monitor)).collect();
    let template = match waiting.len() {
        0 => {
            return (
                Tone::Good,
                fill("Compatible: every monitor reaches those that need it. {}", [outlook(placement)]),
            );
        }
        1 => "Drag {} onto a component, or pick an assignment. {}",
        _ => "Drag {} onto components, or pick an assignment. {}",
    };
    (Tone::Neutral, fill(template, [listed(waiting.into_iter()), outlook(placement)]))
}

/// What the preview costs, or that it is a dead end.
fn outlook(placement: Placement) -> Math {
    let (results, places) = (placement.results.read(), placement.preview.read());
    let extends =
        |all: &Vec<ComponentId>| places.iter().zip(all).all(|(place, &it)| place.is_none_or(|place| place == it));
    let is_dead_end =
        results.compatibility.coverage == Coverage::All && !results.compatibility.assignments.iter().any(extends);
    Math::plain(match (placement.assignment(), &results.cheapest) {
        (Some((cost, _)), cheapest) => {
            let rank = match cheapest {
                Some(cheapest) if cheapest.cost < cost => format!(", against {} for the cheapest", cheapest.cost),
                Some(cheapest) if cheapest.proved => ", the least possible".to_owned(),
                _ => String::new(),
            };
            format!("The cost is {}{rank}.", counted(cost, "round"))
        }
        (None, _) if is_dead_end => "No compatible assignment keeps all of these places, though.".to_owned(),
        (None, _) => String::new(),
    })
}
