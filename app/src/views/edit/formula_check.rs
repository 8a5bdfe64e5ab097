//! "Does it match this formula?": yes, or a trace on which they differ.

use leptos::prelude::*;

use super::draft::Draft;
use crate::session::Choice;
use crate::widgets::equivalence::{USUAL_LENGTH, comparison};
use crate::widgets::formula_field::TypedFormula;

/// The answer follows both the formula and the drawing as they change.
pub fn panel(draft: Draft) -> AnyView {
    let text = Choice::new("edit.formula", String::new);
    let scenario = Signal::derive(move || Some(draft.scenario()));
    let typed = TypedFormula::new(text.value.into(), Callback::new(move |typed| text.set(typed)), scenario);
    let other = Memo::new(move |_| Some(typed.formula()?.into()));
    view! {
        <section class="panel edit-check">
            <header class="panel-header"><h2 class="panel-title">"Does it match a formula?"</h2></header>
            <div class="edit-stack" aria-live="polite">
                {typed.field("Formula to compare with", "Type one to find out")}
                {comparison(other, Signal::stored(USUAL_LENGTH))}
            </div>
        </section>
    }
    .into_any()
}
