//! Cells copied from a spreadsheet, laid over a trace.

use super::cells::{Cells, value};
use super::columns::{self, Column};
use super::{CsvOptions, find_header};
use crate::Id;
use crate::editing::{Edit, rewrite_events};
use crate::formats::error::quoted;
use crate::formats::{FormatError, Lines, TraceFile};
use crate::model::{Event, PropositionId, Round, Scenario};

/// Rows of values for some of the propositions.
struct Block {
    columns: Vec<PropositionId>,
    rows: Vec<Event>,
}

/// `scenario` with the cells of `text` in its trace, from `round` down.
///
/// Columns under a header go to the propositions that it names, which are added if they are new.
/// Without one they go to `proposition` and those after it. The trace grows as needed, and the
/// cells of new rounds that `text` does not cover are unobserved.
pub fn paste_cells(
    scenario: &Scenario,
    text: &str,
    round: Round,
    proposition: PropositionId,
) -> Result<Scenario, FormatError> {
    let mut scenario = scenario.clone();
    let first = text.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    let separator = ['\t', ';', ','].into_iter().find(|&separator| first.contains(separator)).unwrap_or('\t');
    let is_heading = |cell: &str| value(cell).is_none() || scenario.system.find_proposition(cell).is_some();
    let is_number = |cell: &str| cell.parse::<f64>().is_ok();
    let Block { columns, rows } = match Cells::new(first, separator).all(|cell| is_heading(&cell) && !is_number(&cell))
    {
        true => headed(&mut scenario, text)?,
        false => bare(&scenario, text, separator, proposition)?,
    };
    if rows.is_empty() {
        return Err(FormatError::new(1, "there is no row of values to paste"));
    }
    let overlay = |events: &mut Vec<Event>| {
        let start = round.previous().0.min(events.len() as u64) as usize;
        events.resize(events.len().max(start + rows.len()), Event::default());
        for (event, row) in events[start..].iter_mut().zip(&rows) {
            columns.iter().for_each(|&id| event.set(id, row.get(id)));
        }
    };
    rewrite_events(&mut scenario, overlay).map_err(|error| FormatError::new(1, error))?;
    Ok(scenario)
}

fn headed(scenario: &mut Scenario, text: &str) -> Result<Block, FormatError> {
    let file = TraceFile::open(text.as_bytes(), CsvOptions::default())?;
    let rows = file.events_reading(&[], Some(&scenario.system))?.into_trace()?.events().to_vec();
    let (header, _) = find_header(Lines::new(text.as_bytes())?)?;
    let (system, columns) = columns::assign(&header, &[], Some(&scenario.system), &CsvOptions::default())?;
    let apply = |edit: Edit, to: &Scenario| edit.apply(to).map_err(|error| FormatError::new(header.line, error));
    // New components come last, and new propositions last in their component, so the ids will agree.
    for id in system.components().skip(scenario.system.components().len()) {
        let grown = apply(Edit::AddComponent, scenario)?;
        *scenario = apply(Edit::RenameComponent(id, system.component_name(id).to_owned()), &grown)?;
    }
    for (id, name) in system.propositions().zip(system.proposition_names()) {
        if scenario.system.find_proposition(name).is_none() {
            *scenario = apply(Edit::AddProposition(Some(system.owner(id)), name.to_owned()), scenario)?;
        }
    }
    let named = columns.iter().filter_map(|column| if let Column::Proposition(id) = column { Some(*id) } else { None });
    Ok(Block { columns: named.collect(), rows })
}

fn bare(scenario: &Scenario, text: &str, separator: char, first: PropositionId) -> Result<Block, FormatError> {
    let mut columns: Vec<_> = scenario.system.propositions().skip(first.index()).collect();
    let (mut rows, mut width) = (Vec::new(), None);
    for (line, record) in (1..).zip(text.lines()).filter(|(_, record)| !record.trim().is_empty()) {
        let cells: Vec<_> = Cells::new(record, separator).collect();
        let (found, room) = (cells.len(), columns.len());
        if found != *width.get_or_insert(found) {
            return Err(FormatError::new(line, "the row is not as wide as the first"));
        }
        if found > room {
            let cause = format!("there are {found} columns to paste and room for {room}; copy them with their header");
            return Err(FormatError::new(line, cause));
        }
        let mut row = Event::default();
        for (position, (cell, &id)) in cells.iter().zip(&columns).enumerate() {
            let found = if cell.is_empty() { "a blank".to_owned() } else { quoted(cell) };
            let refusal =
                || FormatError::new(line, format!("expected 1, 0 or ?, found {found}")).in_column(position + 1);
            row.set(id, value(cell).ok_or_else(refusal)?);
        }
        rows.push(row);
    }
    columns.truncate(width.unwrap_or(0));
    Ok(Block { columns, rows })
}
