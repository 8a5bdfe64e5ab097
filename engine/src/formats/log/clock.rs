//! The times of a log, one row after the other.

use super::roles::unit_of;
use super::{DateOrder, dates};
use crate::formats::csv::Header;
use crate::formats::error::quoted;
use crate::formats::{CsvOptions, FormatError, Remedy};
use crate::model::{DAY, Notation, SECOND, Ticks};

/// The least Unix time that is told by its size in nanoseconds, microseconds, milliseconds and seconds, and the
/// nanoseconds in that unit.
const UNIX_UNITS: [(u32, i64); 4] = [(17, 1), (14, 1_000), (11, 1_000_000), (9, 1_000_000_000)];

pub(super) enum Unreadable {
    NoTime,
    Ambiguous,
}

/// Reads the times in one column, or in a column of dates and one of times of day.
pub(super) struct Clock {
    /// The columns of the date, if it stands apart, and of the time.
    columns: (Option<usize>, usize),
    /// The nanoseconds in the unit that the heading names.
    unit: Option<i64>,
    order: Option<DateOrder>,
    is_keyed: bool,
    /// That of the first time.
    pub notation: Option<Notation>,
    /// The line and the time of the row above.
    last: Option<(u64, Ticks)>,
    /// The days that times of day have counted past midnight.
    days: Ticks,
}

impl Clock {
    pub fn new(header: &Header, columns: (Option<usize>, usize), options: &CsvOptions) -> Self {
        let unit = unit_of(&header.headings[columns.1]).or_else(|| unit_of(header.units.get(columns.1)?));
        Self { columns, unit, order: options.dates, is_keyed: header.is_keyed, notation: None, last: None, days: 0 }
    }

    /// The time of the row on `line`, whose cells are found by `cell`.
    pub fn read<'a>(&mut self, line: u64, cell: impl Fn(usize) -> &'a str) -> Result<Ticks, FormatError> {
        let joined = self.columns.0.map(|date| format!("{} {}", cell(date), cell(self.columns.1)));
        let text = joined.as_deref().unwrap_or_else(|| cell(self.columns.1));
        let (ticks, notation) = self.parse(text).map_err(|unreadable| match unreadable {
            Unreadable::Ambiguous => {
                let cause = format!("in {}, either the day or the month may come first", quoted(text));
                self.error(line, cause).settled_by(Remedy::DateOrder)
            }
            Unreadable::NoTime if text.is_empty() => self.error(line, "this row has no time".to_owned()),
            Unreadable::NoTime => {
                self.error(line, format!("{} is not a time; write a number, or 2026-03-01 08:00:00", quoted(text)))
            }
        })?;
        let difference = match (*self.notation.get_or_insert(notation), notation) {
            (Notation::Date(_, first), Notation::Date(_, zone)) if first.is_some() != zone.is_some() => {
                "only one of them has a time zone"
            }
            (first, _) if std::mem::discriminant(&first) == std::mem::discriminant(&notation) => return Ok(ticks),
            _ => "they are not the same kind of time",
        };
        Err(self.error(line, format!("{} cannot be set against the first row's time: {difference}", quoted(text))))
    }

    /// The same, for a row that may not be earlier than the one before it.
    pub fn advance<'a>(&mut self, line: u64, cell: impl Fn(usize) -> &'a str) -> Result<Ticks, FormatError> {
        let mut ticks = self.read(line, &cell)? + self.days;
        if let Some((above, last)) = self.last.filter(|&(_, last)| ticks < last) {
            if self.notation != Some(Notation::TimeOfDay) || !(DAY / 2..DAY).contains(&(last - ticks)) {
                let cause =
                    format!("time runs backwards: {} is before that of line {above}", quoted(cell(self.columns.1)));
                return Err(self.error(line, cause).settled_by(Remedy::Sort));
            }
            (self.days, ticks) = (self.days + DAY, ticks + DAY);
        }
        self.last = Some((line, ticks));
        Ok(ticks)
    }

    fn parse(&mut self, text: &str) -> Result<(Ticks, Notation), Unreadable> {
        // As milliseconds, `20260301080000` would be in the 27th century.
        if text.len() == 14 && text.starts_with("20") && text.bytes().all(|byte| byte.is_ascii_digit()) {
            let date = dates::date(&format!("{}T{}", &text[..8], &text[8..]), &mut None);
            if date.is_ok() && self.unit.is_none() {
                return date;
            }
        }
        if let Some(ticks) = decimal(text) {
            let by_size = || UNIX_UNITS.iter().find(|(digits, _)| ticks >= SECOND * Ticks::pow(10, *digits));
            let first = || Notation::Number(self.unit.or_else(|| by_size().map(|&(_, unit)| unit)));
            return Ok((ticks, if self.notation.is_some() { Notation::Number(None) } else { first() }));
        }
        if !matches!(self.notation, Some(Notation::Date(..)))
            && let Some(ticks) = dates::time_of_day(text)
        {
            return Ok((ticks, Notation::TimeOfDay));
        }
        dates::date(text, &mut self.order)
    }

    pub fn error(&self, line: u64, cause: String) -> FormatError {
        let error = FormatError::new(line, cause);
        if self.is_keyed { error } else { error.in_column(self.columns.1 + 1) }
    }
}

/// A number with a decimal point or comma, to the nearest billionth.
pub(super) fn decimal(text: &str) -> Option<Ticks> {
    let (sign, digits) = text.strip_prefix('-').map_or((1, text), |digits| (-1, digits));
    let (whole, rest) = digits.split_at(digits.bytes().take_while(u8::is_ascii_digit).count());
    let whole = if whole.is_empty() && rest.len() > 1 { 0 } else { Ticks::from(whole.parse::<u64>().ok()?) };
    if rest.is_empty() {
        return Some(sign * whole * SECOND);
    }
    match rest.strip_prefix(['.', ',']) {
        Some(fraction) if fraction.bytes().all(|byte| byte.is_ascii_digit()) => {
            let digits = fraction.bytes().chain(std::iter::repeat(b'0')).take(10);
            let tenths = digits.fold(0, |number, digit| number * 10 + u64::from(digit - b'0'));
            Some(sign * (whole * SECOND + Ticks::from((tenths + 5) / 10)))
        }
        _ if rest.contains(['e', 'E']) => {
            let number = text.replace(',', ".").parse::<f64>().ok().filter(|number| number.is_finite())?;
            decimal(&number.to_string())
        }
        _ => None,
    }
}
