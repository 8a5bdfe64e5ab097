//! The cells of one record, and the values in them.

use std::borrow::Cow;

pub use crate::model::value::cell_value;
use crate::model::value::whole_number;

/// A spreadsheet takes a cell that starts with one of these for a formula, unless `'` comes first.
pub(super) const ACTIVE: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\''];

/// The trimmed cells of a record, as in RFC 4180 but with spaces allowed around quotes.
pub(in crate::formats) struct Cells<'a> {
    rest: Option<&'a str>,
    separator: char,
    unclosed: bool,
}

impl<'a> Cells<'a> {
    pub fn new(record: &'a str, separator: char) -> Self {
        Self { rest: Some(record), separator, unclosed: false }
    }

    /// Whether the record ends inside quotes, and so goes on on the next line.
    pub fn ends_in_quotes(mut self) -> bool {
        self.by_ref().for_each(drop);
        self.unclosed
    }

    fn up_to_separator(&mut self, text: &'a str) -> &'a str {
        let end = text.bytes().position(|byte| char::from(byte) == self.separator);
        self.rest = end.map(|end| &text[end + 1..]);
        text[..end.unwrap_or(text.len())].trim()
    }
}

impl<'a> Iterator for Cells<'a> {
    type Item = Cow<'a, str>;

    fn next(&mut self) -> Option<Self::Item> {
        let text = self.rest.take()?;
        let Some(mut inside) = text.trim_start_matches(' ').strip_prefix('"') else {
            return Some(self.up_to_separator(text).into());
        };
        let mut cell = String::new();
        while let Some((part, after)) = inside.split_once('"') {
            cell.push_str(part);
            let Some(after) = after.strip_prefix('"') else {
                cell.push_str(self.up_to_separator(after));
                return Some(cell.trim().to_owned().into());
            };
            cell.push('"');
            inside = after;
        }
        self.unclosed = true;
        Some((cell + inside).into())
    }
}

/// The number that a `cell` of a trace's `round` column spells, such as `12`, `12.0` or `1,200`.
pub fn cell_round(cell: &str) -> Option<u64> {
    whole_number(cell).or_else(|| {
        let mut groups = cell.split([',', '.', ' ', '\'', '\u{A0}', '\u{202F}']);
        let first = groups.next().filter(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'))?;
        let digits = groups.try_fold(first.to_owned(), |digits, group| (group.len() == 3).then(|| digits + group))?;
        digits.parse().ok()
    })
}
