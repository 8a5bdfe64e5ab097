//! A verdict, told by colour, shape and symbol alike: ⊤ in a disc, ⊥ in a square, ? in a diamond.

use horae_engine::logic::Verdict;
use leptos::prelude::*;

/// The class that sets `--verdict` and `--verdict-soft`.
pub fn verdict_class(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::True => "verdict-true",
        Verdict::False => "verdict-false",
        Verdict::Inconclusive => "verdict-unknown",
    }
}

/// As large as the text around it. Its text content is the verdict's word, seen only if `worded`.
#[component]
pub fn VerdictBadge(#[prop(into)] verdict: Signal<Verdict>, #[prop(optional)] worded: bool) -> impl IntoView {
    let paths = move || match verdict.get() {
        Verdict::True => ("M12 1a11 11 0 1 0 0 22 11 11 0 0 0 0-22z", "M7 8h10M12 8v9.5"),
        Verdict::False => {
            ("M5 2h14a3 3 0 0 1 3 3v14a3 3 0 0 1-3 3H5a3 3 0 0 1-3-3V5a3 3 0 0 1 3-3z", "M7 16.5h10M12 16.5V7")
        }
        Verdict::Inconclusive => (
            "M10 1.5a2.8 2.8 0 0 1 4 0l8.5 8.5a2.8 2.8 0 0 1 0 4L14 22.5a2.8 2.8 0 0 1-4 0L1.5 14a2.8 2.8 0 0 1 0-4z",
            "M9.4 9.6a2.6 2.6 0 1 1 3.9 2.2c-.8.5-1.3.9-1.3 1.7m0 3.3v.1",
        ),
    };
    view! {
        <span class=move || format!("verdict-badge {}", verdict_class(verdict.get()))>
            <svg viewBox="0 0 24 24" aria-hidden="true">
                <path class="verdict-shape" d=move || paths().0 />
                <path class="verdict-symbol" d=move || paths().1 />
            </svg>
            <span class:visually-hidden=!worded>{move || verdict.get().to_string()}</span>
        </span>
    }
}
