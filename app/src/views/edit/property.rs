//! What the chosen monitor checks: a drawing on the canvas, or a formula and its automaton.

use std::rc::Rc;

use horae_engine::Id;
use horae_engine::analysis::Scope;
use horae_engine::editing::declared_names;
use horae_engine::logic::Formula;
use horae_engine::model::{Drawing, Property};
use leptos::prelude::*;

use super::draft::Draft;
use super::fields::button;
use super::job::EditJob;
use super::job::JobRunner;
use crate::ui::AutomatonView;
use crate::ui::wording::counted;
use crate::widgets::canvas::Canvas;
use crate::widgets::formula_field::TypedFormula;

pub fn editor(draft: Draft) -> AnyView {
    let property = Memo::new(move |_| draft.property());
    let shown = Memo::new(move |_| (draft.monitor(), matches!(*property.read(), Some(Property::Automaton(_)))));
    let body = move || {
        let editor = if shown.get().1 { drawing } else { formula };
        untrack(|| editor(draft, property))
    };
    view! { <section class="panel edit-property" aria-label="Property">{body}</section> }.into_any()
}

fn drawing(draft: Draft, property: Memo<Option<Property>>) -> AnyView {
    let drawing = Memo::new(move |_| match property.get() {
        Some(Property::Automaton(drawing)) => drawing,
        _ => Drawing::default(),
    });
    let scope =
        Memo::new(move |_| Scope::new(&draft.system.read(), &draft.scenario().specification, draft.monitor().index()));
    let (runner, note) = (JobRunner::new(), RwSignal::new(None::<String>));
    // A result would be of a drawing that is gone.
    Effect::new(move || {
        drawing.track();
        runner.cancel();
        note.set(None);
    });
    let minimize = move || {
        let task = EditJob::Minimize { drawing: drawing.get(), declared: declared_names(&draft.scenario()) };
        runner.draw(task, move |minimal| match minimal.states.len() {
            states if states < drawing.read_untracked().states.len() => {
                draft.set_property(Property::Automaton(minimal));
            }
            states => note.set(Some(format!("It is already minimal, with {}.", counted(states as u64, "state")))),
        });
    };
    let write = move || draft.set_property(Property::Formula(Formula::Constant(true)));
    let actions = move || {
        (
            button("Minimize", "Merge the states that no trace tells apart", true.into(), minimize),
            button("Use a formula", "Replace this drawing with a formula", true.into(), write),
        )
    };
    let on_change = Callback::new(move |drawing| draft.set_property(Property::Automaton(drawing)));
    view! {
        <div class="edit-stage"><Canvas drawing scope on_change actions /></div>
        <div class="edit-note">{runner.report()} <p class="field-hint" role="status">{move || note.get()}</p></div>
    }
    .into_any()
}

fn formula(draft: Draft, property: Memo<Option<Property>>) -> AnyView {
    let kept = Memo::new(move |_| property.get()?.formula().cloned());
    let typed = TypedFormula::new(RwSignal::default(), Signal::derive(move || declared_names(&draft.scenario())));
    Effect::new(move || {
        if let Some(formula) = kept.get().filter(|kept| untrack(|| typed.formula()).as_ref() != Some(kept)) {
            typed.text.set(formula.to_string());
        }
    });
    let (runner, automaton) = (JobRunner::new(), RwSignal::new_local(None));
    let previewed = Memo::new(move |last: Option<&Option<Formula>>| typed.formula().or_else(|| last?.clone()));
    let is_current = RwSignal::new(false);
    Effect::new(move || {
        is_current.set(false);
        if let Some(formula) = previewed.get() {
            runner.build(EditJob::Synthesize(formula), move |built| {
                automaton.set(Some(Rc::new(built)));
                is_current.set(true);
            });
        }
    });
    let keep = move |_| {
        if let Some(formula) = typed.formula() {
            draft.set_property(Property::Formula(formula));
        }
    };
    let draw = move || match automaton.get().map(|automaton| Drawing::from_automaton(&automaton)) {
        Some(Ok(drawing)) => draft.set_property(Property::Automaton(drawing)),
        Some(Err(error)) => runner.fail(error.to_string()),
        None => {}
    };
    let title = move || {
        let name = draft.with_monitors(|all| Some(all.get(draft.monitor().index())?.name.clone()));
        name.map_or_else(|| "Formula".to_owned(), |name| format!("Formula of {name}"))
    };
    let clear = move || draft.set_property(Property::Automaton(Drawing::default()));
    view! {
        <header class="panel-header">
            <h2 class="panel-title">{title}</h2>
            {button("Edit as a drawing", "Put this formula’s monitor on the canvas", is_current.into(), draw)}
            {button("Draw from nothing", "Replace this formula with an empty canvas", true.into(), clear)}
        </header>
        <div class="edit-formula" on:change=keep>
            {typed.field("Formula", "G(request -> F grant)")}
            <p class="field-hint formula-keys">
                <code>"! & | -> X F G U W R"</code>
                <span><kbd>"Enter"</kbd> " keeps it. Its minimal monitor is below."</span>
            </p>
        </div>
        <div class="edit-stage edit-preview" aria-busy=move || (!is_current.get()).to_string()>
            <AutomatonView automaton=automaton.into() />
        </div>
        <div class="edit-note">{runner.report()}</div>
    }
    .into_any()
}
