//! An execution history encoding as a table: a round, a state, and the condition to be in it.

use super::csv::cell;
use super::math::Math;
use crate::algorithms::Deployment;
use crate::ehe::{Atom, Term};
use crate::model::{MonitorId, Round, Source, StateId};
use crate::simulation::TableRow;

/// A format that an EHE can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EheFormat {
    /// A `tabular` that needs no package.
    Latex,
    /// With the columns `round`, `state` and `condition`.
    Csv,
}

/// Writes `rows`, which come from a [`Table`](crate::simulation::Table) of `monitor` in a run of `deployment`.
pub fn write_ehe(format: EheFormat, deployment: &Deployment, monitor: MonitorId, rows: &[TableRow]) -> String {
    let names = Names { deployment, monitor };
    let mut text = match format {
        EheFormat::Latex => "\\begin{tabular}{rll}\n  \\hline\n  $t$ & $q$ & condition \\\\\n  \\hline\n".to_owned(),
        EheFormat::Csv => "round,state,condition\n".to_owned(),
    };
    for row in rows {
        for entry in &row.entries {
            let (state, condition) =
                (names.state(entry.state), Math::expr(&entry.condition, &|&term| names.term(term)));
            text += &match format {
                EheFormat::Latex => format!("  {} & {} & {} \\\\\n", row.round, state.latex(), condition.latex()),
                EheFormat::Csv => {
                    format!("{},{},{}\n", row.round, cell(&state.to_string()), cell(&condition.to_string()))
                }
            };
        }
        text += if format == EheFormat::Latex { "  \\hline\n" } else { "" };
    }
    text + if format == EheFormat::Latex { "\\end{tabular}\n" } else { "" }
}

struct Names<'a> {
    deployment: &'a Deployment,
    monitor: MonitorId,
}

impl Names<'_> {
    fn state(&self, state: StateId) -> Math {
        let machine = self.deployment.placement(self.monitor).machine.as_ref();
        Math::name(machine.map_or("", |machine| machine.automaton().name(state)))
    }

    fn term(&self, term: Term) -> Math {
        let applied = |function, round: Round, arguments| {
            Math::name(function).then(Math::plain(format!("({round}, "))).then(arguments).then(Math::plain(")"))
        };
        match term {
            Term::Atom(Atom { round, source }) => {
                let name = match source {
                    Source::Proposition(proposition) => self.deployment.system().proposition_name(proposition),
                    Source::Monitor(monitor) => &self.deployment.placement(monitor).name,
                };
                Math::plain(format!("⟨{round}, ")).then(Math::name(name)).then(Math::plain("⟩"))
            }
            Term::Entry(round, state) => applied("I", round, self.state(state)),
            Term::Guard { round, from, to } => {
                applied("guard", round, self.state(from).then(Math::plain(" → ")).then(self.state(to)))
            }
            Term::Unobserved => Math::name("unobserved"),
        }
    }
}
