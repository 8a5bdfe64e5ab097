//! Finds the header and the separator, below whatever title a table has.

use std::collections::VecDeque;
use std::io::Read;

use super::cells::{ACTIVE, Cells, cell_value};
use super::records::Records;
use crate::formats::log::is_time_heading;
use crate::formats::{CsvOptions, FormatError, Lines};
use crate::model::System;
use crate::model::value::number_in;

/// The header is among this many first lines that are not blank.
const MAX_PREAMBLE: usize = 50;

pub(in crate::formats) const MAX_COLUMNS: usize = 1024;

#[derive(Clone, Default)]
pub(in crate::formats) struct Header {
    pub line: u64,
    pub headings: Vec<String>,
    /// The row above, and its line: the real header, if this one is a row of units or remarks.
    pub above: Option<(u64, Vec<String>)>,
    /// Whether each row names its cells, so that their position tells the user nothing.
    pub is_keyed: bool,
    /// Whether a `#` was taken off the first heading.
    pub had_hash: bool,
    /// The row of units below it, if there is one.
    pub units: Vec<String>,
    pub has_decimal_comma: bool,
}

impl Header {
    /// Puts the `#` back on the first heading, if it is part of a name that is `read` or in `system`.
    pub fn keep_hash_of(&mut self, read: &[String], system: Option<&System>) {
        let Some(first) = self.headings.first_mut().filter(|_| self.had_hash) else { return };
        let mut names = system.map(System::proposition_names).unwrap_or_default();
        names.extend(system.into_iter().flat_map(|system| system.components().map(|id| system.component_name(id))));
        names.extend(read.iter().map(String::as_str));
        let start = first.split('.').next();
        if names
            .iter()
            .filter_map(|name| name.strip_prefix('#'))
            .any(|name| name == first.as_str() || Some(name) == start)
        {
            first.insert(0, '#');
        }
    }

    /// An error in the cell at `position` of the row on `line`.
    pub fn error(&self, line: u64, position: usize, cause: String) -> FormatError {
        let error = FormatError::new(line, cause);
        if self.is_keyed { error } else { error.in_column(position + 1) }
    }
}

/// What a record looks like.
#[derive(Clone, Copy)]
struct Shape {
    /// Its cells that are not blank, counting the nameless heading of an index.
    width: usize,
    is_values: bool,
    has_names: bool,
    /// All its cells, and whether one is a value that could not be a name.
    cells: usize,
    has_plain_value: bool,
    has_number: bool,
}

impl Shape {
    fn of(cells: Cells) -> Self {
        let cells: Vec<_> = cells.collect();
        let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
        let is_data = |cell: &str| cell_value(cell).is_some() || cell.starts_with(|first: char| first.is_ascii_digit());
        let data = cells.iter().filter(|cell| is_data(cell)).count();
        Self {
            width: filled + usize::from(cells[0].is_empty()),
            is_values: 2 * data >= filled && cells.iter().any(|cell| cell_value(cell).is_some()),
            has_names: data < filled,
            cells: cells.len(),
            has_number: cells.iter().any(|cell| starts_as_number(cell)),
            has_plain_value: cells.iter().any(|cell| is_plain_value(cell)),
        }
    }

    /// A row that is mostly remarks is still one of values, under a full row of as many names.
    fn under(self, above: Option<Self>) -> Self {
        let heads_it = |above: Self| !above.has_plain_value && above.width == self.cells && above.cells == self.cells;
        Self { is_values: self.is_values || (self.has_plain_value && above.is_some_and(heads_it)), ..self }
    }
}

/// The header is the row of names right above a row of values; failing that, the first of the widest.
pub(in crate::formats) fn find_header<R: Read>(
    lines: Lines<R>,
    options: &CsvOptions,
) -> Result<(Header, Records<R>), FormatError> {
    let mut records = Records::new(lines);
    let (mut seen, mut shapes, mut record) = (VecDeque::new(), Vec::<Shape>::new(), String::new());
    let (mut found, mut units, mut times) = (None, Vec::new(), None);
    while let Some(place) = records.read(&mut record)? {
        if let Some(separator) = declared_separator(&record).filter(|_| seen.is_empty()) {
            records.separator = Some(separator);
            continue;
        }
        let above = shapes.last().copied();
        let shape = Shape::of(records.cells(&record)).under(above);
        if above.is_some_and(|above| !above.is_values && above.width >= shape.width.max(2))
            && records.cells(&record).all(|cell| is_unit(&cell))
            && records.cells(&record).any(|cell| !cell.is_empty() && cell_value(&cell).is_none())
        {
            units = records.cells(&record).map(String::from).collect();
            continue;
        }
        seen.push_back((place, record.clone()));
        shapes.push(shape);
        // The rows of a log may hold no true or false value at all, but have a time under the heading of times.
        let has_time =
            times.and_then(|times| records.cells(&record).nth(times)).is_some_and(|cell| looks_like_time(&cell));
        if has_time && above.is_some_and(|above| above.cells >= shape.width) {
            found = Some(shapes.len() - 2);
            break;
        }
        let is_names = shape.width >= 2 && !shape.has_number && !shape.is_values;
        times = records.cells(&record).position(|cell| is_time_heading(heading(&cell), options)).filter(|_| is_names);
        match above.filter(|_| shape.is_values) {
            Some(above) if above.is_values => break,
            Some(above) if above.has_names && above.width >= shape.width => {
                // Rows of numbers and words may stand between the header and the first true or false value.
                let as_wide = (0..shapes.len() - 1).rev().take_while(|&it| shapes[it].cells == shape.cells);
                let names =
                    as_wide.take_while(|&it| shapes[it].width >= above.width).find(|&it| !shapes[it].has_number);
                let is_numeric = records.cells(&seen[shapes.len() - 2].1).any(|it| number_in(&it, true).is_some());
                found = Some(names.filter(|_| is_numeric).unwrap_or(shapes.len() - 2));
                break;
            }
            _ if shapes.len() == MAX_PREAMBLE => break,
            _ => {}
        }
    }
    let is_round = |record: &str| record.trim_start_matches([' ', '"']).starts_with('{');
    if let Some((place, _)) = seen.iter().find(|(_, record)| found.is_none() && is_round(record)) {
        let cause = "a trace in JSON Lines or DecentMon's notation starts with its first round; delete what is before";
        return Err(FormatError::new(place.line, cause));
    }
    let first_values = shapes.iter().position(|shape| shape.is_values && !shape.has_names).unwrap_or(shapes.len());
    let widest = || (0..first_values.max(1).min(shapes.len())).rev().max_by_key(|&position| shapes[position].width);
    let above = seen.drain(..found.or_else(widest).unwrap_or(0)).next_back();
    let (line, record) = seen.pop_front().map(|(place, record)| (place.line, record)).ok_or_else(empty_trace)?;
    records.separator = Some(records.separator_of(&record));
    let mut headings: Vec<_> = records.cells(&record).map(|cell| heading(&cell).to_owned()).collect();
    let had_hash = headings[0].len() > 1 && headings[0].starts_with('#');
    if had_hash {
        headings[0].remove(0);
    }
    if headings.len() > MAX_COLUMNS {
        return Err(FormatError::new(
            line,
            format!("the header has more than {MAX_COLUMNS} columns, which is the limit"),
        ));
    }
    if headings.iter().all(|heading| heading.parse::<f64>().is_ok()) {
        return Err(FormatError::new(line, "the trace has no header; name its columns, as in `round,A.a0,B.b0`"));
    }
    records.put_back(seen);
    let above = above.map(|(place, record)| (place.line, records.cells(&record).map(String::from).collect()));
    let has_decimal_comma = records.separator != Some(',');
    Ok((Header { line, headings, above, is_keyed: false, had_hash, units, has_decimal_comma }, records))
}

pub(in crate::formats) fn empty_trace() -> FormatError {
    FormatError::new(1, "the trace is empty; it needs a header such as `round,A.a0,B.b0`")
}

fn starts_as_number(cell: &str) -> bool {
    cell.trim_start_matches(['-', '+', '.']).starts_with(|first: char| first.is_ascii_digit())
}

fn looks_like_time(cell: &str) -> bool {
    starts_as_number(cell) || (cell.contains(':') && cell.ends_with(|last: char| last.is_ascii_digit() || last == 'M'))
}

fn is_plain_value(cell: &str) -> bool {
    let is_word = ["true", "false", "yes", "no"].iter().any(|word| cell.eq_ignore_ascii_case(word));
    is_word || (cell_value(cell).is_some() && !cell.starts_with(char::is_alphabetic))
}

/// Whether `cell` can be in the row of units or types that instruments write under a header.
fn is_unit(cell: &str) -> bool {
    const UNITS: [&str; 28] = [
        "", "-", "#", "n/a", "0/1", "1/0", "bool", "boolean", "bit", "flag", "logical", "int", "integer", "count",
        "unit", "units", "s", "sec", "seconds", "ms", "us", "µs", "ns", "min", "%", "°C", "°F", "ppm",
    ];
    let is_bracketed = cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
    is_bracketed || UNITS.iter().any(|unit| cell.eq_ignore_ascii_case(unit))
}

/// Excel's `sep=;`.
fn declared_separator(record: &str) -> Option<char> {
    let (key, separator) = record.trim_matches('"').split_once('=')?;
    separator.chars().next().filter(|separator| separator.is_ascii() && key.trim().eq_ignore_ascii_case("sep"))
}

/// Without the `'` that keeps a spreadsheet from running it, or the `# ` that NumPy puts before a header.
fn heading(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| rest.starts_with(ACTIVE)).or(cell.strip_prefix("# ")).unwrap_or(cell)
}
