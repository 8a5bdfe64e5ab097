//! An entry of an EHE, unfolded: mov, rewrite, simplify.

use horae_engine::ehe::Term;
use horae_engine::logic::Expr;
use horae_engine::model::{Round, StateId};
use horae_engine::simulation::Table;
use leptos::prelude::*;

use super::{Place, number, paragraph};
use crate::session::Session;
use crate::ui::wording::{fill, listed, monitor_name};
use crate::ui::{Icon, IconView, Math, MathView, Notation};
use crate::views::run::monitors::Subject;

pub(super) fn of_entry(asked: Place) -> impl IntoView {
    let (player, notation) = (Session::current().player, Notation::current());
    let wanted = RwSignal::new(asked);
    // Rows come and go with the rounds, and the nearest entry stands in for one that has gone.
    let sheet = Memo::new(move |_| {
        let (run, frame) = (player.run.get(), player.frame.get());
        Sheet::new(Subject::of(asked.monitor, run.deployment(), &frame)?, wanted.get(), notation)
    });
    let is_held = Memo::new(move |_| sheet.read().is_some());
    let place = move || sheet.read().as_ref().map_or(asked, |sheet| sheet.place);
    let mover = move |label: &'static str, icon, to: fn(Round) -> Round| {
        let shift = move |_| wanted.set(Place { round: to(place().round), ..place() });
        view! { <button class="button icon-only small" aria-label=label on:click=shift><IconView icon /></button> }
    };
    let states = move || sheet.read().as_ref().map(|sheet| sheet.states.clone()).unwrap_or_default();
    let state = move |(state, math)| {
        let choose = move |_| wanted.set(Place { state, ..place() });
        view! { <button aria-pressed=move || (place().state == state).to_string() on:click=choose><MathView math /></button> }
    };
    let steps = move || {
        let Some(Sheet { lead, steps, .. }) = sheet.get() else {
            return paragraph(Math::plain("This monitor holds no EHE in this round.")).into_any();
        };
        let step = |(name, meaning, math): Step| {
            view! { <li data-step=name><small><b>{name}</b><MathView math=meaning /></small>{paragraph(math)}</li> }
        };
        view! { {paragraph(lead)} <ol class="why-steps">{steps.into_iter().map(step).collect_view()}</ol> }.into_any()
    };
    view! {
        <div class="why-picker" hidden=move || !is_held.get()>
            {mover("Earlier row", Icon::StepBack, Round::previous)}
            {move || format!("Row {}", place().round)}
            {mover("Later row", Icon::StepForward, Round::next)}
            <div class="segmented small" role="group" aria-label="State">
                <For each=states key=Clone::clone children=state />
            </div>
        </div>
        {steps}
    }
}

/// A name, what it does, and what it gives.
type Step = (&'static str, Math, Math);

#[derive(Clone, PartialEq)]
struct Sheet {
    place: Place,
    /// Those of the same row.
    states: Vec<(StateId, Math)>,
    lead: Math,
    steps: Vec<Step>,
}

impl Sheet {
    fn new(it: Subject<'_>, wanted: Place, notation: Notation) -> Option<Self> {
        let table = it.table(wanted.instance)?;
        let round = wanted.round.clamp(*table.rounds.start(), *table.rounds.end());
        let entries = table.rows(round..=round).pop()?.entries;
        let entry = entries.iter().find(|entry| entry.state == wanted.state).or(entries.first())?;
        let name = |state| Math::name(it.state_name(state));
        let set = |expr: &Expr<Term>| Math::expr(expr, &|&term| it.term(term, notation));
        let (own, monitor) = (it.term(Term::Entry(round, entry.state), notation), monitor_name(it.deployment, it.id));
        let lead = fill(
            "{} is the condition for {} to be in {} in round {}.",
            [own, monitor, name(entry.state), number(round)],
        );
        let steps = match table.derivation(round, entry.state) {
            Some(found) => vec![
                ("mov", Math::plain("a state of the row above, and a guard that leads here"), set(&found.moved)),
                ("rewrite", known(it, table, &found.moved, notation), set(&found.rewritten)),
                ("simplify", Math::plain("what the table keeps"), set(&found.simplified)),
            ],
            None => {
                let meaning = Math::plain("the table begins here, with a state that is known and needs no past");
                vec![("start", meaning, set(&entry.condition))]
            }
        };
        let states = entries.iter().map(|entry| (entry.state, name(entry.state))).collect();
        Some(Self { place: Place { round, state: entry.state, ..wanted }, states, lead, steps })
    }
}

/// Words for the rewriting of `moved`.
fn known(it: Subject<'_>, table: &Table, moved: &Expr<Term>, notation: Notation) -> Math {
    let mut values = Vec::new();
    for &term in moved.atoms() {
        if let Term::Atom(atom) = term
            && let Some(value) = table.value(atom)
        {
            let equation = fill("{} = {}", [it.term(term, notation), Math::constant(value)]);
            if !values.contains(&equation) {
                values.push(equation);
            }
        }
    }
    match values.is_empty() {
        true => Math::plain("with what is known of the row above"),
        false => fill("with the row above, and {}", [listed(values.into_iter())]),
    }
}
