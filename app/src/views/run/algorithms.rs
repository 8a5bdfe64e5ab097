//! The choice of algorithm.

use horae_engine::algorithms::ALGORITHMS;
use horae_engine::model::Specification;
use leptos::prelude::*;

use crate::session::Session;
use crate::ui::wording::short_title;

/// If the algorithm called `name` does not take this kind of specification: why, and one that does.
pub(super) fn misfit(name: &str, specification: &Specification) -> Option<(&'static str, &'static str)> {
    match (specification, name) {
        (Specification::Decentralized(_), "orch" | "migr" | "migrr" | "lean") => {
            Some(("It needs one formula or automaton, and this is a network of monitors.", "chor"))
        }
        (Specification::Centralized(property), "chor") if property.formula().is_none() => {
            Some(("It needs a formula to split, and this is a drawn automaton.", "orch"))
        }
        _ => None,
    }
}

#[component]
pub(super) fn AlgorithmSwitch() -> impl IntoView {
    let session = Session::current();
    let chosen = Memo::new(move |_| match session.obstacle() {
        None => Some(session.player.run.read().deployment().algorithm().name().to_owned()),
        Some(_) => session.shown_scenario().settings.algorithm.clone(),
    });
    let buttons = ALGORITHMS.iter().map(|&algorithm| {
        let name = algorithm.name();
        let unfit = move || misfit(name, &session.shown_scenario().specification).map(|(reason, _)| reason);
        view! {
            <button
                data-unfit=move || unfit().is_some()
                aria-pressed=move || (chosen.read().as_deref() == Some(name)).to_string()
                data-term=algorithm.title()
                data-remark=unfit
                on:click=move |_| session.change(|scenario| scenario.settings.algorithm = Some(name.to_owned()))
            >
                {short_title(algorithm)}
            </button>
        }
    });
    view! { <div class="segmented" role="group" aria-label="Algorithm">{buttons.collect_view()}</div> }
}
