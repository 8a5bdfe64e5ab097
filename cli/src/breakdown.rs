//! The cost of a run by component and by round.

use std::io::{self, Write};

use horae_engine::model::System;
use horae_engine::simulation::{Cost, Ledger, RoundCost};
use indexmap::IndexMap;
use serde::Serialize;

use crate::report::row;

#[derive(Serialize)]
pub struct Breakdown {
    components: IndexMap<String, Cost>,
    rounds: Vec<RoundCost>,
}

impl Breakdown {
    pub fn new(system: &System, ledger: &Ledger) -> Self {
        let components = system.components().map(|id| (system.component_name(id).to_owned(), ledger.component(id)));
        Self { components: components.collect(), rounds: ledger.rounds().collect() }
    }

    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let headings = "messages      bytes  evaluated  simplified  imbalance";
        let figures = |Cost { messages, bytes, evaluated, simplifications, imbalance, .. }: Cost| {
            format!("{messages:8} {bytes:10} {evaluated:10} {simplifications:11} {imbalance:10.2}")
        };
        row(out, "", "")?;
        row(out, "Component", headings)?;
        self.components.iter().try_for_each(|(name, &cost)| row(out, name, &figures(cost)))?;
        row(out, "", "")?;
        row(out, "Round", &format!("{headings}  delay"))?;
        self.rounds.iter().try_for_each(|round| {
            let delay = round.delay.map(|delay| delay.to_string()).unwrap_or_default();
            row(out, &round.round.to_string(), &format!("{} {delay:>6}", figures(round.cost)))
        })
    }
}
