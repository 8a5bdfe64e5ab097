//! Writes a trace as a table.

use std::io::{self, Write};

use super::cells::ACTIVE;
use crate::model::{Event, System};

/// Writes `events` as they come, under the header `round,Component.proposition…`.
pub fn write_csv(system: &System, events: impl IntoIterator<Item = Event>, mut out: impl Write) -> io::Result<()> {
    write!(out, "round")?;
    for id in system.propositions() {
        let heading = format!("{}.{}", system.component_name(system.owner(id)), system.proposition_name(id));
        write!(out, ",{}", cell(&heading))?;
    }
    writeln!(out)?;
    for (round, event) in (1_u64..).zip(events) {
        write!(out, "{round}")?;
        for id in system.propositions() {
            out.write_all(event.get(id).map_or(b",?", |holds| if holds { b",1" } else { b",0" }))?;
        }
        writeln!(out)?;
    }
    out.flush()
}

/// `text` as a cell that a spreadsheet shows, and does not run.
pub(in crate::formats) fn cell(text: &str) -> String {
    quoted_cell(&format!("{}{text}", if text.starts_with(ACTIVE) { "'" } else { "" }))
}

/// `text` as a cell, in quotes if it needs them.
pub(in crate::formats) fn quoted_cell(text: &str) -> String {
    if text.contains([',', ';', '\t', '|', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.to_owned()
    }
}
