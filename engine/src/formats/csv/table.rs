//! The rounds of a table. An empty row is known to be one only once another row follows it.

use std::io::Read;

use super::records::Gap;
use super::{Records, Rows};
use crate::formats::FormatError;
use crate::model::Event;

pub(in crate::formats) struct Table<R> {
    records: Records<R>,
    pub rows: Rows,
    record: String,
    /// The line of `record` while it is not decoded, and the empty rounds that are still to come before it.
    waiting: Option<(u64, Gap)>,
    /// The line of the first empty row that was skipped, as blanks have no meaning.
    pub skipped: Option<u64>,
}

impl<R: Read> Table<R> {
    pub fn new(records: Records<R>, rows: Rows) -> Self {
        Self { records, rows, record: String::new(), waiting: None, skipped: None }
    }

    /// The next round, and its line.
    pub fn read(&mut self) -> Result<Option<(u64, Event)>, FormatError> {
        let (line, gap) = match self.waiting.take() {
            Some(waiting) => waiting,
            None => {
                let Some(place) = self.records.read(&mut self.record)? else { return Ok(None) };
                (place.line, self.rows.empty_rounds(place, self.records.cells(&self.record)))
            }
        };
        if gap.count > 0 && !self.rows.reads_blanks() {
            self.skipped.get_or_insert(gap.line);
        } else if gap.count > 0 {
            self.waiting = Some((line, Gap { count: gap.count - 1, ..gap }));
            return Ok(Some((gap.line, self.rows.decode_empty(gap.line)?)));
        }
        Ok(Some((line, self.rows.decode(line, self.records.cells(&self.record).map(Some))?)))
    }
}
