//! The list of problems, with the repairs that take one click.

use horae_engine::analysis::Problem;
use leptos::prelude::*;

use super::board::Board;
use super::edits;
use super::findings::{Finding, Phrase};
use super::tools::button;
use crate::ui::{Icon, IconView, MathView};

const MOST_LISTED: usize = 50;

pub fn sentence(words: Vec<Phrase>) -> Vec<AnyView> {
    let show = |phrase| match phrase {
        Phrase::Text(text) => text.into_any(),
        Phrase::Math(math) => view! { <MathView math /> }.into_any(),
    };
    words.into_iter().map(show).collect()
}

pub fn problems(board: Board) -> AnyView {
    if board.shown.read().states.is_empty() {
        return view! { <p class="muted">"Your drawing is checked here as you go."</p> }.into_any();
    }
    let findings = board.findings.read();
    if findings.is_empty() {
        return view! { <p role="status"><IconView icon=Icon::Check /> "No problems: deterministic and complete."</p> }
            .into_any();
    }
    let rows: Vec<_> = findings.iter().take(MOST_LISTED).map(|finding| row(board, finding.clone())).collect();
    let more = (findings.len() > MOST_LISTED)
        .then(|| view! { <p class="muted">{format!("And {} more.", findings.len() - MOST_LISTED)}</p> });
    view! { <ul aria-label="Problems">{rows}</ul> {more} }.into_any()
}

fn row(board: Board, finding: Finding) -> AnyView {
    let severity = finding.severity();
    let Finding { problem, items, words } = finding;
    let repair = match problem {
        Problem::Incomplete { state, missing } => {
            Some(button("Add the missing guard", "Stay in this state on everything else", None, move || {
                board.change(|drawing| edits::stay_on(drawing, state, &missing.to_string()));
                board.focus();
            }))
        }
        _ => None,
    };
    let show = move |_| {
        board.reveal(items.clone());
        board.focus();
    };
    view! {
        <li data-problem=severity>
            <IconView icon=Icon::Warning />
            <button class="canvas-finding" on:click=show>{sentence(words)}</button>
            {repair}
        </li>
    }
    .into_any()
}
