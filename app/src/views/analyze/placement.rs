//! Where monitors can be placed: the monitor network beside the system, and the searches.
//!
//! A worker makes a [`Study`] of each system. The `bench` holds what the user does with it, and
//! the other parts draw that.

mod assignments;
mod bench;
mod board;
mod drag;
mod finding;
mod graphs;
mod reach;
mod study;

use std::sync::Arc;

use horae_engine::model::{Scenario, Specification, System};
use leptos::prelude::*;

use crate::platform::worker::Worker;
use crate::session::Session;
use crate::ui::glossary::terms;
use crate::widgets::links_editor::LinksEditor;
use bench::Bench;
pub use study::PlacementJob;
use study::Scheme;
use study::Study;

type Outcome = Option<Result<Arc<Study>, String>>;

#[component]
pub fn PlacementSection() -> impl IntoView {
    let session = Session::current();
    let runs_chor = untrack(|| session.scenario().settings.algorithm.as_deref() == Some("chor"));
    let wants_split = RwSignal::new(runs_chor);
    let (outcome, busy) = use_study(session, wants_split);
    // Other links keep the bench, and with it the places chosen. Other monitors get a new one.
    let basis = Memo::new_with_compare(
        move |_| outcome.get(),
        |old, new| !matches!((old, new), (Some(Some(Ok(old))), Some(Some(Ok(new)))) if old.blueprint == new.blueprint),
    );
    let content = move || match basis.get() {
        Some(Ok(study)) => untrack(|| workbench(study, outcome, busy)),
        Some(Err(reason)) => {
            view! { <p class="notice danger">"There are no monitors to place: " {reason}</p> }.into_any()
        }
        None => view! { <p class="notice">"Searching for assignments…"</p> }.into_any(),
    };
    let scheme = move |title: &'static str, split: bool| {
        let pressed = move || (wants_split.get() == split).to_string();
        view! { <button aria-pressed=pressed on:click=move |_| wants_split.set(split)>{title}</button> }
    };
    let has_choice =
        move || matches!(&session.scenario().specification, Specification::Centralized(it) if it.formula().is_some());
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

/// The last answer, and whether a newer one is on its way.
fn use_study(session: Session, wants_split: RwSignal<bool>) -> (RwSignal<Outcome>, Signal<bool>) {
    let (outcome, searching) = (RwSignal::<Outcome>::new(None), RwSignal::new(false));
    let networks = session.networks();
    let specification = Memo::new(move |_| session.scenario().specification.clone());
    Effect::watch(move || specification.track(), move |(), _, _| outcome.set(None), false);
    let worker = Worker::default();
    Effect::new(move || {
        let Some(networks) = networks.get() else { return };
        let job = PlacementJob::about(&networks, wants_split.get());
        searching.set(job.is_ok());
        match job {
            Ok(job) => worker.submit(&job, move |study| {
                outcome.try_set(Some(study.map(Arc::new)));
                searching.try_set(false);
            }),
            Err(reason) => {
                worker.cancel();
                outcome.set(Some(Err(reason)));
            }
        }
    });
    let busy = Memo::new(move |_| {
        let current = session.scenario();
        let lags = |known: &Scenario| known.system != current.system || known.specification != current.specification;
        searching.get() || session.is_preparing.get() || networks.get().is_none_or(|networks| lags(&networks.scenario))
    });
    (outcome, busy.into())
}

fn workbench(study: Arc<Study>, outcome: RwSignal<Outcome>, busy: Signal<bool>) -> AnyView {
    let session = Session::current();
    let bench = Bench::new(study);
    Effect::new(move || {
        if let Some(Ok(study)) = outcome.get() {
            untrack(|| bench.adopt(study));
        }
    });
    drag::follow_pointer(bench);
    let system = Memo::new(move |_| session.scenario().system.clone());
    let delay = Memo::new(move |_| session.scenario().settings.delay);
    let set = Callback::new(move |system: System| session.change(|scenario| scenario.system = system));
    let caption = match bench.blueprint.read_value().scheme {
        Scheme::Orchestration => "Arrows carry observations",
        Scheme::Split | Scheme::Given => "Arrows carry verdicts",
    };
    view! {
        {finding::bar(bench, busy, set)}
        <section class="panel placement-network" aria-label="Monitors">
            <header class="panel-header">
                <h2 class="panel-title">{terms::MONITOR.on("Monitors")}</h2>
                <span class="eyebrow">{caption}</span>
            </header>
            {graphs::network(bench)}
            <div class="placement-details">{reach::of_monitors(bench)}</div>
        </section>
        <section class="panel placement-system" aria-label="System">
            <header class="panel-header">
                <h2 class="panel-title">{terms::SYSTEM.view()}</h2>
                {drag::tray(bench)}
            </header>
            {graphs::system(bench)}
            <div class="placement-details">{reach::of_components(bench)} <LinksEditor system delay set /></div>
        </section>
        {assignments::panel(bench)}
        {drag::ghost(bench)}
    }
    .into_any()
}
