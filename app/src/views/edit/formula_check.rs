//! "Does it match this formula?": yes, or a trace on which they differ.

use horae_engine::editing::declared_names;
use leptos::prelude::*;

use super::draft::Draft;
use super::job::EditJob;
use super::job::JobRunner;
use super::job::Outcome;
use crate::widgets::equivalence::explain;
use crate::widgets::formula_field::TypedFormula;

/// The answer follows both the formula and the drawing as they change.
pub fn panel(draft: Draft) -> AnyView {
    let typed = TypedFormula::new(RwSignal::default(), Signal::derive(move || declared_names(&draft.scenario())));
    let question =
        Memo::new(move |_| Some((typed.formula()?, draft.system.get(), draft.scenario().specification.clone())));
    let (runner, answer) = (JobRunner::new(), RwSignal::new(None));
    Effect::new(move || {
        answer.set(None);
        let Some((formula, system, specification)) = question.get() else { return runner.cancel() };
        runner.run(EditJob::Compare(system, specification, formula), move |outcome| {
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
                {runner.report()}
                {move || answer.get().map(|found| explain(found, false))}
            </div>
        </section>
    }
    .into_any()
}
