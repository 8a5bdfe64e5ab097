//! The compatible assignments by cost, and the paper's search step by step.

use horae_engine::Id;
use horae_engine::analysis::{Coverage, MAX_ASSIGNMENTS};
use horae_engine::model::{ComponentId, MonitorId};
use leptos::prelude::*;

use super::job::{MOST_ATTEMPTS, SearchResults};
use super::state::{Placement, Places};
use crate::ui::wording::{counted, fill};
use crate::ui::{Icon, IconView, Math, MathView};

/// How many more assignments are listed at a time.
const PAGE: usize = 30;
/// How many attempts are listed, up to the one shown.
const RECENT: usize = 30;

pub(super) fn panel(placement: Placement) -> AnyView {
    let searching = Memo::new(move |_| placement.step.read().is_some());
    let tab = move |title: &'static str, step: Option<usize>| {
        let pressed = move || (searching.get() == step.is_some()).to_string();
        view! { <button aria-pressed=pressed on:click=move |_| placement.step.set(step)>{title}</button> }
    };
    view! {
        <section class="panel placement-answers" aria-label="Assignments">
            <div class="segmented small">{tab("Assignments", None)} {tab("The paper’s search", Some(0))}</div>
            {move || if searching.get() { search(placement) } else { ranking(placement) }}
        </section>
    }
    .into_any()
}

fn summary(results: &SearchResults) -> String {
    let found = counted(results.ranking.len() as u64, "compatible assignment");
    let count = match results.compatibility.coverage {
        Coverage::All if results.ranking.is_empty() => return "No assignment is compatible on these links.".to_owned(),
        Coverage::All => format!("{found}."),
        Coverage::MoreExist => format!("More than {MAX_ASSIGNMENTS} are compatible; the list stops there."),
        _ => format!("The search reached its limit of work with {found}; there may be others."),
    };
    let proof = match &results.cheapest {
        Some(cheapest) if cheapest.proved => "The cheapest is proved.",
        Some(_) => "The search for the cheapest reached its limit, so one may cost less.",
        None => "",
    };
    format!("{count} {proof}")
}

fn place(placement: Placement, monitor: MonitorId, component: ComponentId) -> AnyView {
    let math = fill("{} on {} ", [placement.monitor_name(monitor), placement.component_name(component)]);
    view! { <MathView math /> }.into_any()
}

fn ranking(placement: Placement) -> AnyView {
    let shown = RwSignal::new(PAGE);
    let rows = move || {
        let (results, free) = (placement.results.read(), placement.monitors.read_value().free());
        let rows = results.ranking.iter().take(shown.get()).map(|(cost, assignment)| {
            let places: Places = assignment.iter().copied().map(Some).collect();
            let is_current = {
                let places = places.clone();
                move || (*placement.places.read() == places).to_string()
            };
            let cheapest = results.cheapest.as_ref().filter(|cheapest| cheapest.cost == *cost);
            let mark = cheapest.map(|it| view! { <mark>{if it.proved { "cheapest" } else { "best found" }}</mark> });
            let mut hosts: Vec<_> = free.iter().map(|&it| place(placement, it, assignment[it.index()])).collect();
            hosts.extend(free.is_empty().then(|| "Every monitor is pinned ".into_any()));
            view! {
                <button class="menu-item" data-testid="assignment" aria-current=is_current on:click=move |_| placement.choose(places.clone())>
                    <span class="placement-hosts">{hosts}</span>
                    <span class="placement-cost numeric">{format!("cost {cost} ")} {mark}</span>
                </button>
            }
        });
        rows.collect_view()
    };
    let all_shown = move || shown.get() >= placement.results.read().ranking.len();
    view! {
        <p data-testid="assignments">{move || summary(&placement.results.read())}</p>
        <div class="placement-list">
            {rows}
            <button class="button small" hidden=all_shown on:click=move |_| *shown.write() += PAGE>"Show more"</button>
        </div>
        <p class="muted">"Cost: the rounds that messages spend on links, one message for each arrow between monitors."</p>
    }
    .into_any()
}

fn search(placement: Placement) -> AnyView {
    let step = move || placement.step.get().unwrap_or(0);
    let last = move || placement.results.read().attempts.len().min(MOST_ATTEMPTS) - 1;
    let button = move |label: &'static str, icon: Icon, target: fn(usize, usize) -> usize| {
        let target = move || target(step(), last()).min(last());
        view! {
            <button
                class="button small icon-only"
                aria-label=label
                title=label
                aria-disabled=move || (target() == step()).to_string()
                on:click=move |_| placement.step.set(Some(target()))
            >
                <IconView icon />
            </button>
        }
    };
    let rows = move || {
        let results = placement.results.read();
        let rows = results.attempts[..=step()].iter().enumerate().rev().take(RECENT).map(|(index, attempt)| {
            let tried = attempt.monitor.and_then(|it| Some(place(placement, it, attempt.places[it.index()]?)));
            let tried = tried.unwrap_or_else(|| view! { <MathView math=Math::plain("the pinned monitors") /> }.into_any());
            let (class, outcome) = if attempt.obstacle.is_some() { ("verdict-false", "fails") } else { ("verdict-true", "fits") };
            view! {
                <button class="menu-item" aria-current=(index == step()).to_string() on:click=move |_| placement.step.set(Some(index))>
                    <span class="muted numeric">{index + 1}</span>
                    <span class="placement-hosts">{tried}</span>
                    <b class=class>{outcome}</b>
                </button>
            }
        });
        rows.collect_view()
    };
    let limit = move || {
        let goes_on = placement.results.read().attempts.len() > MOST_ATTEMPTS;
        goes_on.then(|| format!(" Only its first {MOST_ATTEMPTS} steps are shown."))
    };
    view! {
        <div class="placement-stepper">
            {button("First step", Icon::First, |_, _| 0)}
            {button("Previous step", Icon::StepBack, |step, _| step.saturating_sub(1))}
            <span class="numeric" data-testid="step">{move || format!("Step {} of {}", step() + 1, last() + 1)}</span>
            {button("Next step", Icon::StepForward, |step, _| step + 1)}
            {button("Last step", Icon::Last, |_, last| last)}
        </div>
        <div class="placement-list">{rows}</div>
        <p class="muted">"It tries each free monitor on each component in turn, and goes back when none fits." {limit}</p>
    }
    .into_any()
}
