//! One entry of an EHE as a row of its table, with what this round did to it.

use horae_engine::ehe::Term;
use horae_engine::logic::Expr;
use horae_engine::model::Round;
use horae_engine::simulation::{Entry, Table, TableRow};

use super::subject::Subject;
use crate::draw::{Markup, Math, Notation, classes};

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

#[derive(PartialEq)]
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
#[derive(PartialEq)]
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

    /// All of it, where the row shows only a part.
    pub fn whole(&self) -> Option<Math> {
        match &self.rewriting {
            Some(it) => Some(self.condition.clone().then(Math::plain(", simplified from ")).then(it.before.clone())),
            None => self.overflows.then(|| self.condition.clone()),
        }
    }

    /// `opens_round` if the row above is of another round. What the round `played` did to it is animated.
    pub fn markup(&self, opens_round: bool, played: Option<Round>) -> Markup {
        let changed = self.rewriting.is_some() || self.added && self.round > Round::START;
        let looks = [("ehe-opens-round", opens_round), ("ehe-changed", changed), ("ehe-collected", self.collected)];
        let number = Markup::new("span", if opens_round { "" } else { "ehe-repeated" }).text(self.round.to_string());
        let row = Markup::new("tr", classes("ehe-entry", &looks))
            .attribute("data-testid", "ehe-entry")
            .attribute("data-round", self.round.to_string())
            .attribute("data-state", self.state_name.clone())
            .attribute("data-outcome", self.outcome.unwrap_or_default())
            .child(Markup::new("th", "ehe-round").attribute("scope", "row").child(number))
            .child(Markup::new("td", "ehe-state").child(Math::name(&self.state_name).markup()))
            .child(Markup::new("td", "ehe-condition").child(self.cell(played)));
        // Only a new element starts its animation afresh.
        match played.filter(|_| self.collected) {
            Some(played) => row.keyed(played.0),
            None => row,
        }
    }

    fn cell(&self, played: Option<Round>) -> Markup {
        let lines = Markup::new("span", "ehe-lines").attribute("data-testid", "ehe-condition");
        let was = self.rewriting.iter().filter(|rewriting| rewriting.fits);
        let was = was.map(|rewriting| Markup::new("span", "ehe-was").text(" was ").child(rewriting.before.markup()));
        let stages = self.rewriting.iter().zip(played).flat_map(|(rewriting, played)| {
            let stage = |class, math: &Math| {
                Markup::new("span", class).keyed(played.0).attribute("aria-hidden", "true").child(math.markup())
            };
            [stage("ehe-stage ehe-stage-values", &rewriting.with_values), stage("ehe-stage", &rewriting.before)]
        });
        let is_staged = self.rewriting.is_some() && played.is_some();
        Markup::new("div", classes("ehe-cell", &[("ehe-staged", is_staged)]))
            .child(lines.children(self.lines.iter().map(Math::markup)))
            .children(was)
            .children(self.remark.map(|remark| Markup::new("span", "ehe-remark").text(format!(" {remark}"))))
            .children(stages)
    }
}
