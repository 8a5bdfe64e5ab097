//! The entries of an EHE, written out in full.

use horae_engine::ehe::{Ehe, Term};
use horae_engine::logic::Expr;
use horae_engine::model::{Automaton, Round, Source};

use crate::ui::{Markup, Math};

impl Math {
    /// A term of an EHE of `automaton`, where `source` names what an atom speaks of.
    pub fn term(term: Term, automaton: &Automaton, source: &dyn Fn(Source) -> Self) -> Self {
        let state = |state| Self::name(automaton.name(state));
        let applied = |function, round: Round, arguments| {
            Self::name(function).then(Self::plain(format!("({round},\u{a0}"))).then(arguments).then(Self::plain(")"))
        };
        match term {
            Term::Atom(atom) => source(atom.source).at(atom.round),
            Term::Entry(round, above) => applied("I", round, state(above)),
            Term::Guard { round, from, to } => {
                applied("guard", round, state(from).then(Self::plain("→")).then(state(to)))
            }
            Term::Unobserved => Self::plain("unobserved"),
        }
    }
}

/// A table of the rounds of `ehe` up to `last`. The row of a known state has the class `entry-known`.
pub fn entries_table(ehe: &Ehe, last: Round, source: &dyn Fn(Source) -> Math) -> Markup {
    let automaton = ehe.machine().automaton();
    let heading = |scope, text: String| Markup::new("th", "").attribute("scope", scope).text(text);
    let rows = ehe.table(ehe.start()..=last).into_iter().flat_map(|(round, entries)| {
        entries.into_iter().map(move |(state, condition)| {
            let cells = [
                Math::name(automaton.name(state)),
                Math::expr(&condition, &|&term| Math::term(term, automaton, source)),
            ];
            Markup::new("tr", if condition == Expr::Constant(true) { "entry-known" } else { "" })
                .child(heading("row", round.to_string()))
                .children(cells.map(|math| Markup::new("td", "").child(math.markup())))
        })
    });
    let headings = ["round", "state", "condition"].map(|title| heading("col", title.to_owned()));
    Markup::new("table", "table")
        .child(Markup::new("thead", "").child(Markup::new("tr", "").children(headings)))
        .child(Markup::new("tbody", "").children(rows))
}
