//! "Does it match this formula?": yes, or a trace on which they differ.

use horae_engine::workloads::editing::declared_names;
use leptos::prelude::*;

use super::fields::TypedFormula;
use super::task::Errand;
use super::task::Outcome;
use super::{Draft, Task};
use crate::analyze::explain_equivalence;

/// The answer follows both the formula and the drawing as they change.
pub fn panel(draft: Draft) -> AnyView {
    let typed = TypedFormula::new(draft.rival, Signal::derive(move || declared_names(&draft.scenario())));
    let question =
        Memo::new(move |_| Some((typed.formula()?, draft.system.get(), draft.scenario().specification.clone())));
    let (errand, answer) = (Errand::new(), RwSignal::new(None));
    Effect::new(move || {
        answer.set(None);
        let Some((formula, system, specification)) = question.get() else { return errand.cancel() };
        errand.run(Task::Compare(system, specification, formula), move |outcome| {
            if let Outcome::Compared(found) = outcome {
                answer.set(Some(found));
            }
        });
    });
    view! {
        <section class="panel edit-rival">
            <header class="panel-header"><h2 class="panel-title">"Does it match a formula?"</h2></header>
            <div class="edit-stack" aria-live="polite">
                {typed.field("Formula to compare with", "Type one to find out")}
                {errand.report()}
                {move || answer.get().map(|found| explain_equivalence(found, false))}
            </div>
        </section>
    }
    .into_any()
}
