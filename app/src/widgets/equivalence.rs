//! What a comparison of two specifications found.

use horae_engine::analysis::Equivalence;
use horae_engine::logic::Verdict;
use leptos::prelude::*;

use super::evidence::evidence;
use crate::ui::wording::counted;
use crate::ui::{Icon, IconView, VerdictBadge};

/// Says what was proved, and no more.
pub fn explain(found: Equivalence, is_split: bool) -> AnyView {
    let rounds = |count: usize| counted(count as u64, "round");
    match found {
        Equivalence::Different { trace, verdicts: [ours, theirs] } => {
            let mut words =
                format!("No shorter trace tells them apart than this one of {}.", rounds(trace.rounds.len()));
            if is_split {
                words += " The split forgets how its parts relate, so it can stay inconclusive where the formula is decided.";
            }
            let says = |who: &'static str, verdict: Verdict| view! { <div><dt>{who}</dt><dd><VerdictBadge verdict worded=true /></dd></div> };
            let proof = view! {
                {evidence(trace, is_split.then_some("chor"))}
                <dl class="equivalence-verdicts">
                    {says("The specification says", ours)}
                    {says(if is_split { "Chor’s split says" } else { "The formula says" }, theirs)}
                </dl>
            };
            conclusion("bad", "They differ".to_owned(), words, Some(proof.into_any()))
        }
        Equivalence::UpTo { length, limited } => {
            let rest = if limited { "The work passed its limit there, so longer traces" } else { "Longer traces" };
            let words = format!(
                "Proved: they give the same verdict on every fully observed trace of at most {}. {rest} were not tried, and may tell them apart.",
                rounds(length)
            );
            conclusion(
                if limited { "doubtful" } else { "good" },
                format!("They agree up to {}", rounds(length)),
                words,
                None,
            )
        }
        Equivalence::Equivalent => {
            let words = "Proved: they give the same verdict on every fully observed trace, of any length.";
            conclusion("good", "They are equivalent".to_owned(), words.to_owned(), None)
        }
        _ => ().into_any(),
    }
}

pub fn conclusion(tone: &'static str, headline: String, words: String, proof: Option<AnyView>) -> AnyView {
    let icon = match tone {
        "good" => Icon::Check,
        "bad" => Icon::Close,
        _ => Icon::Warning,
    };
    view! {
        <section class="panel finding" data-tone=tone data-testid="finding">
            <h2><IconView icon />{headline}</h2>
            <p>{words}</p>
            {proof}
        </section>
    }
    .into_any()
}
