//! Cells copied from a spreadsheet, laid over a trace.

use std::ops::RangeInclusive;

use super::cells::{Cells, cell_value};
use super::columns::{self, Column, readings};
use super::{CsvOptions, Header, Sample, find_header};
use crate::Id;
use crate::editing::{Edit, rewrite_events};
use crate::formats::error::quoted;
use crate::formats::{FormatError, Lines, TraceFile};
use crate::logic::IdSet;
use crate::model::{Event, PropositionId, Round, Scenario, System};

const SEPARATORS: [char; 3] = ['\t', ';', ','];

/// Rows of values for some of the propositions.
struct Block {
    columns: Vec<PropositionId>,
    rows: Vec<Event>,
}

/// `scenario` with the cells of `text` in its trace, from `round` down.
///
/// Columns under a header go to the propositions that it names, which are added if they are new.
/// Without one they go to `proposition` and those after it. The trace grows as needed, and the
/// cells of new rounds that `text` does not cover are unobserved. A blank row among the values is refused.
pub fn paste_cells(
    scenario: &Scenario,
    text: &str,
    round: Round,
    proposition: PropositionId,
) -> Result<Scenario, FormatError> {
    paste(scenario, text, round, proposition, |_| false)
}

/// Like [`paste_cells`], from the first cell of a selection. Where that is the whole trace, the trace ends with the
/// last row pasted.
pub fn paste_over(
    scenario: &Scenario,
    text: &str,
    rounds: RangeInclusive<Round>,
    propositions: IdSet<PropositionId>,
) -> Result<Scenario, FormatError> {
    let has_every_column = scenario.system.propositions().all(|id| propositions.contains(id));
    let is_whole = |end| has_every_column && *rounds.start() <= Round(1) && *rounds.end() >= end;
    paste(scenario, text, *rounds.start(), propositions.iter().next().unwrap_or(PropositionId::new(0)), is_whole)
}

/// `replaces` is asked, with the trace's last round, whether the rounds after the paste go.
fn paste(
    scenario: &Scenario,
    text: &str,
    round: Round,
    proposition: PropositionId,
    replaces: impl Fn(Round) -> bool,
) -> Result<Scenario, FormatError> {
    let mut scenario = scenario.clone();
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let first = text.lines().find(|line| !is_blank(line)).unwrap_or_default();
    let separator = SEPARATORS.into_iter().find(|&separator| first.contains(separator)).unwrap_or('\t');
    let Block { columns, rows } = match is_header(first, separator, &scenario.system) {
        true => headed(&mut scenario, &text, separator)?,
        false => bare(&scenario, &text, separator, proposition)?,
    };
    if rows.is_empty() {
        return Err(FormatError::new(1, "there is no row of values to paste"));
    }
    let overlay = |events: &mut Vec<Event>| {
        let start = round.previous().0.min(events.len() as u64) as usize;
        let kept = if replaces(Round(events.len() as u64)) { 0 } else { events.len() };
        events.resize(kept.max(start + rows.len()), Event::default());
        for (event, row) in events[start..].iter_mut().zip(&rows) {
            columns.iter().for_each(|&id| event.set(id, row.get(id)));
        }
    };
    rewrite_events(&mut scenario, overlay).map_err(|error| FormatError::new(1, error))?;
    Ok(scenario)
}

fn is_blank(line: &str) -> bool {
    line.chars().all(|character| character.is_whitespace() || SEPARATORS.contains(&character))
}

/// The lines of `text` by number, up to the last that is not blank.
fn numbered(text: &str) -> impl Iterator<Item = (u64, &str)> {
    let blank_at_end = text.lines().rev().take_while(|line| is_blank(line)).count();
    (1..).zip(text.lines()).take(text.lines().count() - blank_at_end)
}

/// Passing over a blank row would move every later value up a round.
fn blank_row(line: u64) -> FormatError {
    FormatError::new(line, "the row is blank; write ? for each unobserved value, or delete the row")
}

/// Some words are both names and values, such as `t` and `on`: the rest of the row tells which.
fn is_header(row: &str, separator: char, system: &System) -> bool {
    let cells: Vec<_> = Cells::new(row, separator).collect();
    let is_known = |cell: &str| readings(cell).any(|(_, name)| system.find_proposition(name).is_some());
    let is_name = |cell: &str| cell_value(cell).is_none() || is_known(cell);
    let names_one =
        cells.iter().any(|cell| cell_value(cell).is_none() && (is_known(cell) || readings(cell).count() > 1));
    let starts_with_time = cells.len() > 1 && is_time(&cells[0]) && cells[1..].iter().all(|cell| is_name(cell));
    let is_plain_value = |cell: &str| cell == "?" || cell.parse::<f64>().is_ok();
    !cells.iter().any(|cell| is_plain_value(cell))
        && (names_one || starts_with_time || cells.iter().all(|cell| is_name(cell)))
}

fn is_time(heading: &str) -> bool {
    heading.eq_ignore_ascii_case("t")
}

/// A first column `t` whose numbers go up is the time, unless a proposition has that name.
fn options_for(header: &Header, text: &str, separator: char, system: &System) -> CsvOptions {
    let rows = numbered(text).filter(|&(line, row)| line > header.line && !is_blank(row));
    let times: Option<Vec<f64>> =
        rows.map(|(_, row)| Cells::new(row, separator).next()?.replace(',', ".").parse().ok()).collect();
    let goes_up = times.is_some_and(|times| times.is_sorted_by(|earlier, later| earlier < later));
    let time = header.headings.first().filter(|it| goes_up && is_time(it) && system.find_proposition(it).is_none());
    CsvOptions { ignored: time.into_iter().cloned().collect(), ..CsvOptions::default() }
}

fn headed(scenario: &mut Scenario, text: &str, separator: char) -> Result<Block, FormatError> {
    let (mut header, _) = find_header(Lines::new(text.as_bytes())?, &CsvOptions::default())?;
    header.keep_hash_of(&[], Some(&scenario.system));
    let options = options_for(&header, text, separator, &scenario.system);
    let columns::Assignment { system, columns, .. } =
        columns::assign(&header, &Sample::default(), &[], Some(&scenario.system), &options)?;
    let has_round_numbers = columns.iter().any(|column| matches!(column, Column::Round));
    let blank = numbered(text).find(|&(line, row)| line > header.line && is_blank(row));
    if let Some((line, _)) = blank.filter(|_| !has_round_numbers) {
        return Err(blank_row(line));
    }
    let file = TraceFile::open(text.as_bytes(), options)?.sampling(0).stored();
    let rows = file.events_reading(&[], Some(&scenario.system))?.into_trace()?.events().to_vec();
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
    for (line, record) in numbered(text) {
        if is_blank(record) {
            return Err(blank_row(line));
        }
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
            row.set(id, cell_value(cell).ok_or_else(refusal)?);
        }
        rows.push(row);
    }
    columns.truncate(width.unwrap_or(0));
    Ok(Block { columns, rows })
}
