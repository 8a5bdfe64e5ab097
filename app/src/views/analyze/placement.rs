//! Where monitors can be placed: the monitor network beside the system, and the searches.
//!
//! A worker searches each system. `state` holds what the user does with the results, and the other parts draw that.

mod assignments;
mod board;
mod drag;
mod finding;
mod graphs;
mod job;
mod reach;
mod state;

use std::sync::Arc;

use horae_engine::algorithms::find_algorithm;
use horae_engine::model::{Specification, System};
use leptos::prelude::*;

use crate::platform::worker::use_answer;
use crate::session::{Choice, Session};
use crate::ui::glossary::terms;
use crate::widgets::links_editor::LinksEditor;
pub use job::PlacementJob;
use job::{Scheme, SearchResults};
use state::Placement;

type Outcome = Option<Result<Arc<SearchResults>, String>>;

#[component]
pub fn PlacementSection() -> impl IntoView {
    let session = Session::current();
    let chosen_split = Choice::new("analyze.place-split", || None);
    let runs_split = move || {
        session.scenario().settings.algorithm.as_deref().and_then(find_algorithm).is_some_and(|it| it.splits_formulas())
    };
    let wants_split = Memo::new(move |_| chosen_split.get().unwrap_or_else(runs_split));
    let (outcome, busy) = use_search(session, wants_split);
    // Other links keep the board, and with it the focus. Other monitors get a new one.
    let basis = Memo::new_with_compare(
        move |_| outcome.get(),
        |old, new| !matches!((old, new), (Some(Some(Ok(old))), Some(Some(Ok(new)))) if old.monitors == new.monitors),
    );
    let content = move || match basis.get() {
        Some(Ok(results)) => untrack(|| panels(results, outcome, busy)),
        Some(Err(reason)) => {
            view! { <p class="notice danger">"The monitors cannot be placed: " {reason}</p> }.into_any()
        }
        None => view! { <p class="notice">"Searching for assignments…"</p> }.into_any(),
    };
    let scheme = move |title: &'static str, split: bool| {
        let pressed = move || (wants_split.get() == split).to_string();
        view! { <button aria-pressed=pressed on:click=move |_| chosen_split.set(Some(split))>{title}</button> }
    };
    let has_choice =
        move || matches!(&session.scenario().specification, Specification::Centralized(it) if it.drawing().is_none());
    view! {
        <div class="placement" data-testid="placement" aria-busy=move || busy.get().to_string()>
            <div class="segmented placement-scheme" role="group" aria-label="Monitor network" hidden=move || !has_choice()>
                {scheme("Orch", false)} {scheme("Chor’s split", true)}
            </div>
            {content}
        </div>
    }
    .into_any()
}

/// The results, and whether a search is under way. During one on other links, the last results still draw the board.
fn use_search(session: Session, wants_split: Memo<bool>) -> (Memo<Outcome>, Signal<bool>) {
    let networks = session.networks();
    let job = Memo::new(move |_| Some(PlacementJob::new(&*networks.get()?, &session.scenario(), wants_split.get())));
    let answer = use_answer(move || job.get()?.ok(), PlacementJob::clone);
    let outcome = Memo::new(move |last: Option<&Outcome>| match (job.get()?, answer.get()) {
        (Err(reason), _) => Some(Err(reason)),
        (_, Some(answer)) => Some(answer.1.clone().map(Arc::new)),
        (Ok(job), None) => last?.clone().filter(|last| last.as_ref().is_ok_and(|last| last.monitors == job.monitors)),
    });
    let busy = Memo::new(move |_| answer.get().is_none() && !matches!(*job.read(), Some(Err(_))));
    (outcome, busy.into())
}

fn panels(results: Arc<SearchResults>, outcome: Memo<Outcome>, busy: Signal<bool>) -> AnyView {
    let session = Session::current();
    let placement = Placement::new(results);
    Effect::new(move || {
        if let Some(Ok(results)) = outcome.get() {
            untrack(|| placement.adopt(results));
        }
    });
    drag::follow_pointer(placement);
    let system = Memo::new(move |_| session.scenario().system.clone());
    let delay = Memo::new(move |_| session.scenario().settings.delay);
    let set = Callback::new(move |system: System| session.change(|scenario| scenario.system = system));
    let caption = match placement.monitors.read_value().scheme {
        Scheme::Orchestration => "Arrows carry observations",
        Scheme::Split | Scheme::Given => "Arrows carry verdicts",
    };
    view! {
        {finding::bar(placement, busy, set)}
        <section class="panel placement-network" aria-label="Monitors">
            <header class="panel-header">
                <h2 class="panel-title">{terms::MONITOR.on("Monitors")}</h2>
                <span class="eyebrow">{caption}</span>
            </header>
            {graphs::network(placement)}
            <div class="placement-details">{reach::of_monitors(placement)}</div>
        </section>
        <section class="panel placement-system" aria-label="System">
            <header class="panel-header">
                <h2 class="panel-title">{terms::SYSTEM.view()}</h2>
                {drag::tray(placement)}
            </header>
            {graphs::system(placement)}
            <div class="placement-details">{reach::of_components(placement)} <LinksEditor system delay set /></div>
        </section>
        {assignments::panel(placement)}
        {drag::ghost(placement)}
    }
    .into_any()
}
