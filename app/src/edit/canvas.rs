//! The canvas on which an automaton is drawn, and checked while it is.

use horae_engine::analysis::Scope;
use horae_engine::model::Drawing;
use leptos::prelude::*;

/// Fills the element around it, which must have a size of its own.
#[component]
pub fn Canvas(
    #[prop(into)] drawing: Signal<Drawing>,
    /// The names that guards may use.
    #[prop(into)]
    scope: Signal<Scope>,
    /// One call is one step to undo.
    #[prop(into)]
    on_change: Callback<Drawing>,
    /// More for the toolbar.
    #[prop(optional, into)]
    actions: ViewFn,
) -> impl IntoView {
    let _ = (drawing, scope, on_change);
    view! { <div class="canvas" data-testid="canvas">{actions.run()}</div> }
}
