//! The compatible assignments by cost, and the paper's search step by step.

use horae_engine::Id;
use horae_engine::analysis::{Coverage, MAX_ASSIGNMENTS};
use horae_engine::model::{ComponentId, MonitorId};
use leptos::prelude::*;

use super::bench::{Bench, Places};
use super::study::{MOST_ATTEMPTS, Study};
use crate::ui::wording::{counted, fill};
use crate::ui::{Icon, IconView, Math, MathView};

/// How many more assignments are listed at a time.
const PAGE: usize = 30;
/// How many attempts are listed, up to the one shown.
const RECENT: usize = 30;

pub(super) fn panel(bench: Bench) -> AnyView {
    let searching = Memo::new(move |_| bench.step.read().is_some());
    let tab = move |title: &'static str, step: Option<usize>| {
        let pressed = move || (searching.get() == step.is_some()).to_string();
        view! { <button aria-pressed=pressed on:click=move |_| bench.step.set(step)>{title}</button> }
    };
    view! {
        <section class="panel placement-answers" aria-label="Assignments">
            <div class="segmented small">{tab("Assignments", None)} {tab("The paper’s search", Some(0))}</div>
            {move || if searching.get() { search(bench) } else { ranking(bench) }}
        </section>
    }
    .into_any()
}

fn summary(study: &Study) -> String {
    let found = counted(study.ranking.len() as u64, "compatible assignment");
    let count = match study.compatibility.coverage {
        Coverage::All if study.ranking.is_empty() => return "No assignment is compatible on these links.".to_owned(),
        Coverage::All => format!("{found}."),
        Coverage::MoreExist => format!("More than {MAX_ASSIGNMENTS} are compatible; the list stops there."),
        _ => format!("The search reached its limit of work with {found}; there may be others."),
    };
    let proof = match &study.cheapest {
        Some(cheapest) if cheapest.proved => "The cheapest is proved.",
        Some(_) => "The search for the cheapest reached its limit, so one may cost less.",
        None => "",
    };
    format!("{count} {proof}")
}

fn place(bench: Bench, monitor: MonitorId, component: ComponentId) -> AnyView {
    let math = fill("{} on {} ", [bench.monitor_name(monitor), bench.component_name(component)]);
    view! { <MathView math /> }.into_any()
}

fn ranking(bench: Bench) -> AnyView {
    let shown = RwSignal::new(PAGE);
    let rows = move || {
        let (study, free) = (bench.study.read(), bench.blueprint.read_value().free());
        let rows = study.ranking.iter().take(shown.get()).map(|(cost, assignment)| {
            let places: Places = assignment.iter().copied().map(Some).collect();
            let is_current = {
                let places = places.clone();
                move || (*bench.places.read() == places).to_string()
            };
            let cheapest = study.cheapest.as_ref().filter(|cheapest| cheapest.cost == *cost);
            let mark = cheapest.map(|it| view! { <mark>{if it.proved { "cheapest" } else { "best found" }}</mark> });
            let mut hosts: Vec<_> = free.iter().map(|&it| place(bench, it, assignment[it.index()])).collect();
            hosts.extend(free.is_empty().then(|| "Every monitor is pinned ".into_any()));
            view! {
                <button class="menu-item" data-testid="assignment" aria-current=is_current on:click=move |_| bench.choose(places.clone())>
                    <span class="placement-hosts">{hosts}</span>
                    <span class="placement-cost numeric">{format!("cost {cost} ")} {mark}</span>
                </button>
            }
        });
        rows.collect_view()
    };
    let all_shown = move || shown.get() >= bench.study.read().ranking.len();
    view! {
        <p data-testid="assignments">{move || summary(&bench.study.read())}</p>
        <div class="placement-list">
            {rows}
            <button class="button small" hidden=all_shown on:click=move |_| *shown.write() += PAGE>"Show more"</button>
        </div>
        <p class="muted">"Cost: the rounds that messages spend on links, one message for each arrow between monitors."</p>
    }
    .into_any()
}

fn search(bench: Bench) -> AnyView {
    let step = move || bench.step.get().unwrap_or(0);
    let last = move || bench.study.read().attempts.len().min(MOST_ATTEMPTS) - 1;
    let button = move |label: &'static str, icon: Icon, target: fn(usize, usize) -> usize| {
        let target = move || target(step(), last()).min(last());
        view! {
            <button
                class="button small icon-only"
                aria-label=label
                title=label
                aria-disabled=move || (target() == step()).to_string()
                on:click=move |_| bench.step.set(Some(target()))
            >
                <IconView icon />
            </button>
        }
    };
    let rows = move || {
        let study = bench.study.read();
        let rows = study.attempts[..=step()].iter().enumerate().rev().take(RECENT).map(|(index, attempt)| {
            let tried = attempt.monitor.and_then(|it| Some(place(bench, it, attempt.places[it.index()]?)));
            let tried = tried.unwrap_or_else(|| view! { <MathView math=Math::plain("the pinned monitors") /> }.into_any());
            let (class, outcome) = if attempt.obstacle.is_some() { ("verdict-false", "fails") } else { ("verdict-true", "fits") };
            view! {
                <button class="menu-item" aria-current=(index == step()).to_string() on:click=move |_| bench.step.set(Some(index))>
                    <span class="muted numeric">{index + 1}</span>
                    <span class="placement-hosts">{tried}</span>
                    <b class=class>{outcome}</b>
                </button>
            }
        });
        rows.collect_view()
    };
    let limit = move || {
        let goes_on = bench.study.read().attempts.len() > MOST_ATTEMPTS;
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
