//! The markup of an EHE, wherever one is shown.

use horae_engine::ehe::{Ehe, Term};
use horae_engine::logic::Expr;
use horae_engine::model::{Automaton, Round, Source};

use crate::ui::glossary::terms;
use crate::ui::wording::fill;
use crate::ui::{Markup, Math, Typesetting, classes};

/// A term of an EHE of `automaton`, where `source` names what an atom speaks of.
pub fn term_math(term: Term, automaton: &Automaton, source: impl Fn(Source) -> Math) -> Math {
    let state = |state| Math::name(automaton.name(state));
    let applied = |function, round: Round, arguments| {
        fill("{}({},\u{a0}{})", [Math::name(function), Math::plain(round.to_string()), arguments])
    };
    match term {
        Term::Atom(atom) => source(atom.source).at(atom.round),
        Term::Entry(round, above) => applied("I", round, state(above)),
        Term::Guard { round, from, to } => applied("guard", round, fill("{}→{}", [state(from), state(to)])),
        Term::Unobserved => Math::plain("unobserved"),
    }
}

/// The headings of the columns. The first two have these `widths`, in sixteenths of a rem.
pub fn head(widths: [f64; 2], is_shown: bool) -> Markup {
    let heading = |class, label| Markup::new("th", class).attribute("scope", "col").attribute("aria-label", label);
    let narrow = |class, label, symbol, width: f64| {
        heading(class, label)
            .attribute("style", format!("width: {}rem", width / 16.0))
            .child(Markup::new("var", "").text(symbol))
    };
    let condition = Markup::new("span", "term").attribute("tabindex", "0").attribute("data-term", terms::EHE.name);
    let row = Markup::new("tr", "")
        .child(narrow("ehe-round", "Round", "t", widths[0]).attribute("data-term", terms::ROUND.name))
        .child(narrow("ehe-state", "State", "q", widths[1]))
        .child(heading("", "Condition").child(condition.text("EHE condition")));
    Markup::new("thead", if is_shown { "" } else { "ehe-unheaded" }).child(row)
}

/// The row of one entry. It has those of the classes in `looks` that apply.
pub fn entry_row(round: Round, state: &str, looks: &[(&str, bool)], condition: Vec<Markup>) -> Markup {
    Markup::new("tr", classes("ehe-entry", looks))
        .attribute("data-testid", "ehe-entry")
        .attribute("data-round", round.to_string())
        .attribute("data-state", state.to_owned())
        .child(Markup::new("th", "ehe-round").attribute("scope", "row").text(round.to_string()))
        .child(Math::name(state).markup_as("td", "ehe-state"))
        .child(Markup::new("td", "ehe-condition").children(condition))
}

/// A table of the rounds of `ehe` up to `last`, written out in full. The row of a known state has the class `entry-known`.
pub fn entries_table(ehe: &Ehe, last: Round, source: &impl Fn(Source) -> Math) -> Markup {
    let automaton = ehe.machine().automaton();
    let rows = ehe.table(ehe.start()..=last).into_iter().flat_map(|(round, entries)| {
        entries.into_iter().enumerate().map(move |(place, (state, condition))| {
            let looks = [("ehe-opens-round", place == 0), ("entry-known", condition == Expr::Constant(true))];
            let condition = Math::expr(&condition, &|&term| term_math(term, automaton, source));
            entry_row(round, automaton.name(state), &looks, vec![condition.markup()])
        })
    });
    Markup::new("table", "ehe-table ehe-whole")
        .child(head([32.0, 48.0], true))
        .child(Markup::new("tbody", "").children(rows))
}
