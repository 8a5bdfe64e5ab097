//! One entry of an EHE as a row of its table, with what this round did to it.

use horae_engine::ehe::Term;
use horae_engine::logic::Expr;
use horae_engine::model::Round;
use horae_engine::simulation::{Entry, Table, TableRow};
use leptos::prelude::*;

use super::subject::Subject;
use crate::draw::{Hint, Math, MathView, Notation};

/// The ems that a remark such as "ruled out" takes, and that "was" does.
const REMARK_WIDTH: f64 = 4.5;
const WAS_WIDTH: f64 = 2.5;

/// The room that a condition has.
#[derive(Clone, Copy)]
pub(super) struct Column {
    /// In ems.
    pub width: f64,
    pub most_lines: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct EntryRow {
    pub round: Round,
    state_name: String,
    condition: Math,
    lines: Vec<Math>,
    /// `known` or `ruled out`, if the condition is constant.
    outcome: Option<&'static str>,
    remark: Option<&'static str>,
    added: bool,
    collected: bool,
    rewriting: Option<Rewriting>,
    /// Whether the condition is wider than its column.
    overflows: bool,
}

/// The two stages before the simplified condition.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Rewriting {
    before: Math,
    with_values: Math,
    /// Whether `before` has room beside the condition.
    fits: bool,
}

impl EntryRow {
    pub fn new(
        it: Subject<'_>,
        table: &Table,
        row: &TableRow,
        entry: &Entry,
        notation: Notation,
        column: Column,
    ) -> Self {
        let term = |term: &Term| it.term(*term, notation);
        let valued = |unknown: &Term| match unknown {
            Term::Atom(atom) => {
                table.value(*atom).map(|value| Math::constant(value).owned_by(Some(it.owner(atom.source))))
            }
            _ => None,
        };
        let condition = Math::expr(&entry.condition, &term);
        let outcome = match entry.condition {
            Expr::Constant(value) => Some(if value { "known" } else { "ruled out" }),
            _ => None,
        };
        let remark = if row.collected && outcome != Some("ruled out") { Some("collected") } else { outcome };
        let spare = column.width - condition.width();
        let rewriting = entry.before.as_ref().map(|before| {
            let with_values = Math::expr(before, &|unknown| valued(unknown).unwrap_or_else(|| term(unknown)));
            let before = Math::expr(before, &term);
            let fits = before.width() < spare - remark.map_or(0.0, |_| REMARK_WIDTH) - WAS_WIDTH;
            Rewriting { before, with_values, fits }
        });
        Self {
            round: row.round,
            state_name: it.state_name(entry.state).to_owned(),
            lines: condition.wrapped(column.width, column.most_lines),
            outcome,
            remark,
            added: row.added,
            collected: row.collected,
            rewriting,
            overflows: spare < 0.0,
            condition,
        }
    }

    /// In lines.
    pub fn height(&self) -> usize {
        self.lines.len()
    }

    /// `opens_round` if the row above is of another round. With `animated`, the rewriting is played.
    pub fn view(self, opens_round: bool, animated: bool, hint: RwSignal<Option<Hint>>) -> impl IntoView {
        let before = self.rewriting.as_ref().map(|rewriting| &rewriting.before);
        let was = self.rewriting.as_ref().filter(|rewriting| rewriting.fits).map(|rewriting| rewriting.before.clone());
        let whole = match before {
            Some(before) => Some(self.condition.then(Math::plain(", simplified from ")).then(before.clone())),
            None => self.overflows.then_some(self.condition),
        };
        let changed = self.rewriting.is_some() || self.added && self.round > Round::START;
        let stages = self.rewriting.filter(|_| animated).map(|Rewriting { before, with_values, .. }| {
            view! {
                <span class="ehe-stage ehe-stage-values" aria-hidden="true"><MathView math=with_values /></span>
                <span class="ehe-stage ehe-stage-before" aria-hidden="true"><MathView math=before /></span>
            }
        });
        let lines = self.lines.into_iter().map(|math| view! { <MathView math /> });
        view! {
            <tr
                class="ehe-entry"
                class:ehe-opens-round=opens_round
                class:ehe-changed=changed
                class:ehe-collected=self.collected
                data-testid="ehe-entry"
                data-round=self.round.0
                data-state=self.state_name.clone()
                data-outcome=self.outcome
                on:mouseenter=move |event| hint.set(whole.clone().map(|math| Hint::at(&event, math)))
            >
                <th scope="row" class="ehe-round"><span class:visually-hidden=!opens_round>{self.round.0}</span></th>
                <td class="ehe-state"><MathView math=Math::name(&self.state_name) /></td>
                <td class="ehe-condition">
                    <div class="ehe-cell">
                        <span class="ehe-lines" data-testid="ehe-condition">{lines.collect_view()}</span>
                        {was.map(|math| view! { <span class="ehe-was">" was " <MathView math /></span> })}
                        {self.remark.map(|remark| view! { <span class="ehe-remark">" " {remark}</span> })}
                        {stages}
                    </div>
                </td>
            </tr>
        }
    }
}
