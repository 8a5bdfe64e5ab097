//! Whether the places shown will do, in plain words, and what can be done next.

use horae_engine::Id;
use horae_engine::analysis::{Coverage, Obstacle};
use horae_engine::model::{ComponentId, Link, MonitorId, Round, System};
use leptos::prelude::*;

use super::bench::{Bench, Held};
use super::study::Scheme;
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

pub(super) fn bar(bench: Bench, busy: Signal<bool>, set: Callback<System>) -> AnyView {
    let session = Session::current();
    let finding = Memo::new(move |_| finding(bench));
    let look = move || match finding.read().0 {
        Tone::Neutral => ("verdict-unknown", Icon::Info),
        Tone::Good => ("verdict-true", Icon::Check),
        Tone::Bad => ("verdict-false", Icon::Warning),
    };
    let mending = Memo::new(move |_| bench.mending());
    let mend = move |_| {
        let system = bench.study.read().system.clone();
        let added = mending.get().into_iter().map(|it| Link { from: it.from, to: it.to, delay: None });
        let links = links_of(&system).into_iter().chain(added).collect();
        if let Ok(system) = system.with_links(Some(links)) {
            set.run(system);
        }
    };
    let offer = move || {
        let mending = mending.read();
        let link = |it: &Obstacle| fill("{} → {}", [it.from, it.to].map(|id| bench.component_name(id)));
        let template = if mending.len() == 1 { "Add the link {}" } else { "Add the links {}" };
        view! { <MathView math=fill(template, [listed(mending.iter().map(link))]) /> }
    };
    let run = move |_| {
        if let Some((_, assignment)) = bench.assignment() {
            session.update(|state| {
                state.change(|scenario| bench.blueprint.read_value().apply(&assignment, scenario));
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
            <button class="button primary" disabled=move || busy.get() || bench.assignment().is_none() on:click=run>
                <IconView icon=Icon::Play />
                "Run this placement"
            </button>
        </div>
    }
    .into_any()
}

fn finding(bench: Bench) -> (Tone, Math) {
    match (bench.held.get(), bench.step.get()) {
        (Some(held), _) => in_hand(bench, held),
        (None, Some(step)) => attempt(bench, step),
        (None, None) => at_rest(bench),
    }
}

fn on(bench: Bench, monitor: MonitorId, component: ComponentId) -> Math {
    fill("{} on {}", [bench.monitor_name(monitor), bench.component_name(component)])
}

fn why(bench: Bench, Obstacle { sender, receiver, from, to, .. }: Obstacle) -> Math {
    let [sender, receiver] = [sender, receiver].map(|id| bench.monitor_name(id));
    let [from, to] = [from, to].map(|id| bench.component_name(id));
    fill("{} must reach {}, but no links lead from {} to {}", [sender, receiver, from, to])
}

fn in_hand(bench: Bench, Held { monitor, over }: Held) -> (Tone, Math) {
    let name = bench.monitor_name(monitor);
    if let Some(host) = bench.pin(monitor) {
        let template = match bench.blueprint.read_value().scheme {
            Scheme::Given => "{} cannot move: it reads propositions that only {} observes.",
            Scheme::Orchestration => "{} cannot move: it forwards what {} observes.",
            Scheme::Split => "{} cannot move: Chor’s split gives it the part of the formula that belongs to {}.",
        };
        return (Tone::Neutral, fill(template, [name, bench.component_name(host)]));
    }
    let Some(host) = over.map(|id| bench.component_name(id)) else {
        return (
            Tone::Neutral,
            fill("Put {} on a component: drag it, click one, or use the arrows and Enter.", [name]),
        );
    };
    match bench.obstacle.get() {
        Some(obstacle) => (Tone::Bad, fill("{} does not fit on {}: {}.", [name, host, why(bench, obstacle)])),
        None => (Tone::Good, fill("{} fits on {}. {}", [name, host, outlook(bench)])),
    }
}

fn attempt(bench: Bench, step: usize) -> (Tone, Math) {
    let study = bench.study.read();
    let attempt = &study.attempts[step];
    let tried = attempt.monitor.and_then(|monitor| Some(on(bench, monitor, attempt.places[monitor.index()]?)));
    let tried = tried.map_or(Math::plain("First, the pinned monitors alone"), |tried| fill("Try {}", [tried]));
    match attempt.obstacle.map(|obstacle| why(bench, obstacle)) {
        Some(why) if step + 1 == study.attempts.len() => {
            (Tone::Bad, fill("{}: {}. Nothing is left to try, so no assignment is compatible.", [tried, why]))
        }
        Some(why) => (Tone::Bad, fill("{}: {}.", [tried, why])),
        None if attempt.is_solution() => {
            (Tone::Good, fill("{}: all are placed and compatible. The search ends.", [tried]))
        }
        None => (Tone::Neutral, fill("{}: compatible so far.", [tried])),
    }
}

fn at_rest(bench: Bench) -> (Tone, Math) {
    let obstacles = bench.study.read().compatibility.obstacles.clone();
    if !obstacles.is_empty() {
        let pair =
            |it: &Obstacle| fill("{} cannot reach {}", [on(bench, it.sender, it.from), on(bench, it.receiver, it.to)]);
        let all_pinned = obstacles.iter().all(|it| bench.pin(it.sender).and(bench.pin(it.receiver)).is_some());
        let template = if all_pinned {
            "No assignment is compatible: {}."
        } else {
            "No assignment is compatible. For instance, {}."
        };
        return (Tone::Bad, fill(template, [listed(obstacles.iter().map(pair))]));
    }
    if let Some(obstacle) = bench.obstacle.get() {
        return (Tone::Bad, fill("Not compatible: {}.", [why(bench, obstacle)]));
    }
    let places = bench.places.read();
    let waiting = MonitorId::all(places.len()).filter(|monitor| places[monitor.index()].is_none());
    let waiting: Vec<_> = waiting.map(|monitor| bench.monitor_name(monitor)).collect();
    let template = match waiting.len() {
        0 => return (Tone::Good, fill("Compatible: every monitor reaches those that need it. {}", [outlook(bench)])),
        1 => "Drag {} onto a component, or pick an assignment. {}",
        _ => "Drag {} onto components, or pick an assignment. {}",
    };
    (Tone::Neutral, fill(template, [listed(waiting.into_iter()), outlook(bench)]))
}

/// What the preview costs, or that it is a dead end.
fn outlook(bench: Bench) -> Math {
    let (study, places) = (bench.study.read(), bench.preview.read());
    let extends =
        |all: &Vec<ComponentId>| places.iter().zip(all).all(|(place, &it)| place.is_none_or(|place| place == it));
    let is_dead_end =
        study.compatibility.coverage == Coverage::All && !study.compatibility.assignments.iter().any(extends);
    Math::plain(match (bench.assignment(), &study.cheapest) {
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
