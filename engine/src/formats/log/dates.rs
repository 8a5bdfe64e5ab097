//! Dates and times of day, as people and spreadsheets write them.

use jiff::civil::{DateTime, Time};
use jiff::fmt::temporal::{Pieces, PiecesOffset};

use super::DateOrder;
use super::clock::{Unreadable, decimal};
use crate::model::{EPOCH, Notation, SECOND, Ticks, Zone};

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// The time that `text` names. A date that can be read in one `order` only settles that for the dates after it.
pub(super) fn date(text: &str, order: &mut Option<DateOrder>) -> Result<(Ticks, Notation), Unreadable> {
    let separator = if text.as_bytes().get(10) == Some(&b'T') { 'T' } else { ' ' };
    let (ticks, zone) = match iso(text) {
        Some(time) => time,
        None => iso(&in_iso(text, order)?).ok_or(Unreadable::NoTime)?,
    };
    Ok((ticks, Notation::Date(separator, zone)))
}

fn iso(text: &str) -> Option<(Ticks, Option<Zone>)> {
    let pieces = Pieces::parse(text).ok()?;
    let local = DateTime::from_parts(pieces.date(), pieces.time().unwrap_or(Time::midnight()));
    let ahead = pieces.to_numeric_offset().map_or(0, |offset| offset.seconds());
    let zone = pieces.offset().map(|it| if matches!(it, PiecesOffset::Zulu) { Zone::Utc } else { Zone::Offset(ahead) });
    Some((local.duration_since(EPOCH).as_nanos() - Ticks::from(ahead) * SECOND, zone))
}

/// `3/25/2026 8:00 PM`, `25.03.2026 20:00` or `25 Mar 2026 20:00:00 UTC`, in ISO 8601.
fn in_iso(text: &str, order: &mut Option<DateOrder>) -> Result<String, Unreadable> {
    let hours = text.find(':').map(|colon| text[..colon].trim_end_matches(|it: char| it.is_ascii_digit()).len());
    let (date, rest) = text.split_at(hours.unwrap_or(text.len()));
    let (year, month, day) = calendar_day(date.strip_suffix('T').unwrap_or(date), order)?;
    let rest = rest.replace("UTC", "Z").replace("GMT", "Z").replace("Z+", "+").replace("Z-", "-");
    let (time, zone) = rest.split_at(rest.find(['Z', '+', '-']).unwrap_or(rest.len()));
    let ticks = if time.is_empty() { 0 } else { time_of_day(time.trim()).ok_or(Unreadable::NoTime)? };
    let (seconds, fraction) = (ticks / SECOND, ticks % SECOND);
    let time = format!("{:02}:{:02}:{:02}.{fraction:09}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    Ok(format!("{year:04}-{month:02}-{day:02}T{time}{}", zone.trim_end_matches(" Z")))
}

fn calendar_day(text: &str, order: &mut Option<DateOrder>) -> Result<(u32, u32, u32), Unreadable> {
    let fields: Vec<_> = text.split(['/', '-', '.', ',', ' ']).filter(|field| !field.is_empty()).collect();
    let [first, second, third] = fields[..] else { return Err(Unreadable::NoTime) };
    let number = |field: &str| field.parse::<u16>().map(u32::from).map_err(|_| Unreadable::NoTime);
    if first.len() == 4 && month(first).is_none() {
        return Ok((number(first)?, month(second).map_or_else(|| number(second), Ok)?, number(third)?));
    }
    let year = number(third)? + if third.len() == 2 { 2000 } else { 0 };
    match (month(first), month(second)) {
        _ if !matches!(third.len(), 2 | 4) => return Err(Unreadable::NoTime),
        (Some(month), _) => return Ok((year, month, number(second)?)),
        (_, Some(month)) => return Ok((year, month, number(first)?)),
        _ => {}
    }
    let (first, second) = (number(first)?, number(second)?);
    *order = match *order {
        // Nobody puts the month first between dots.
        None if first > 12 || text.contains('.') => Some(DateOrder::DayFirst),
        None if second > 12 => Some(DateOrder::MonthFirst),
        None if first != second => return Err(Unreadable::Ambiguous),
        known => known,
    };
    Ok(if *order == Some(DateOrder::MonthFirst) { (year, first, second) } else { (year, second, first) })
}

fn month(name: &str) -> Option<u32> {
    let name = name.to_ascii_lowercase();
    (1..).zip(MONTHS).find(|(_, month)| name.len() >= 3 && month.starts_with(&name)).map(|(number, _)| number)
}

/// `8:00`, `08:00:00.5` or `8:00 PM`. The hours may count on past a day.
pub(super) fn time_of_day(text: &str) -> Option<Ticks> {
    let (text, half) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let mut fields = text.trim_end().splitn(3, ':');
    let mut whole = || fields.next().filter(|it| !it.starts_with('+'))?.parse::<u32>().ok().map(Ticks::from);
    let (hours, minutes) = (whole()?, whole()?);
    let seconds = fields.next().map_or(Some(0), decimal)?;
    let hours = match half {
        "" => hours,
        _ if hours > 12 => return None,
        _ if half.eq_ignore_ascii_case("am") => hours % 12,
        _ if half.eq_ignore_ascii_case("pm") => hours % 12 + 12,
        _ => return None,
    };
    (minutes < 60 && (0..60 * SECOND).contains(&seconds)).then_some((hours * 60 + minutes) * 60 * SECOND + seconds)
}
