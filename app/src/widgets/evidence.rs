//! A trace that proves something, and the way to watch it run.

use horae_engine::analysis::Witness;
use horae_engine::model::Scenario;
use leptos::prelude::*;

use crate::session::{Evidence, Session, Side};
use crate::ui::wording::fill;
use crate::ui::{Icon, IconView, Math, MathView, Notation};

/// `algorithm` is the one to watch it under, if that matters.
pub fn evidence(witness: Witness, algorithm: Option<&'static str>) -> AnyView {
    let (session, notation) = (Session::current(), Notation::current());
    let rounds = witness.rounds.iter().enumerate().map(|(index, holding)| {
        let names = holding.iter().map(|name| notation.name(name)).reduce(|all, next| fill("{}, {}", [all, next]));
        let math =
            names.map_or_else(|| Math::plain("{\u{a0}}"), |names| Math::plain("{").then(names).then(Math::plain("}")));
        view! { <li><small class="numeric">{index + 1}</small> <MathView math /></li> }
    });
    let rounds = rounds.collect_view();
    let empty = witness.rounds.is_empty().then(|| view! { <li>"the empty trace"</li> });
    let open = move |_| {
        let mut scenario = Scenario::clone(&session.scenario());
        scenario.trace = witness.to_trace(&scenario.system).into();
        scenario.settings.algorithm = algorithm.map(str::to_owned).or(scenario.settings.algorithm);
        scenario.settings.incidents.clear();
        let shown = Side { title: String::new(), scenario: scenario.into() };
        session.update(|state| state.show_evidence(Evidence { shown, other: None }));
    };
    view! {
        <div class="evidence" data-testid="evidence">
            <ol title="The propositions that hold in each round. All others are false.">{rounds} {empty}</ol>
            <button class="button small" on:click=open><IconView icon=Icon::Play />"Run this trace"</button>
        </div>
    }
    .into_any()
}
