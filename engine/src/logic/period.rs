//! A length of time, as it was written.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

const BILLION: u128 = 1_000_000_000;

/// How long a round lasts: `1s`, `500ms`, `2min`, `1.5h`, or a bare number for times that have no unit.
///
/// It is stored and sent as its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Period {
    pub(super) nanoseconds: u64,
    pub(super) unit: Option<Unit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Unit {
    Millisecond,
    Second,
    Minute,
    Hour,
}

/// Why a text is not a [`Period`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{}` is not a period: write a positive number and `ms`, `s`, `min` or `h`, as in `1s`, or a bare number for times with no unit", .0.escape_debug())]
#[non_exhaustive]
pub struct PeriodError(String);

impl Period {
    /// Its length, which is never zero. A bare number counts as seconds, so this is in billionths of it.
    pub fn nanoseconds(self) -> u64 {
        self.nanoseconds
    }

    /// Whether it is a length of clock time, and not a bare number.
    pub fn has_unit(self) -> bool {
        self.unit.is_some()
    }

    /// Reads a whole number of nanoseconds, which may be zero.
    pub(super) fn length(text: &str) -> Option<Self> {
        let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
        let unit = match unit.trim_start() {
            "" => None,
            symbol => Some(Unit::ALL.into_iter().find(|unit| unit.symbol() == symbol)?),
        };
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        if fraction.len() > 9 || !number.contains(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let billionths: u128 = format!("{whole}{fraction:0<9}").parse().ok()?;
        let picoseconds = billionths.checked_mul(milliseconds(unit))?;
        let nanoseconds = u64::try_from(picoseconds / 1000).ok().filter(|_| picoseconds % 1000 == 0)?;
        Some(Self { nanoseconds, unit })
    }
}

impl Unit {
    const ALL: [Self; 4] = [Self::Millisecond, Self::Second, Self::Minute, Self::Hour];

    fn symbol(self) -> &'static str {
        match self {
            Self::Millisecond => "ms",
            Self::Second => "s",
            Self::Minute => "min",
            Self::Hour => "h",
        }
    }
}

fn milliseconds(unit: Option<Unit>) -> u128 {
    match unit {
        Some(Unit::Millisecond) => 1,
        Some(Unit::Second) | None => 1000,
        Some(Unit::Minute) => 60_000,
        Some(Unit::Hour) => 3_600_000,
    }
}

impl FromStr for Period {
    type Err = PeriodError;

    fn from_str(text: &str) -> Result<Self, PeriodError> {
        Self::length(text.trim()).filter(|period| period.nanoseconds > 0).ok_or_else(|| PeriodError(text.to_owned()))
    }
}

impl fmt::Display for Period {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let billionths = u128::from(self.nanoseconds) * 1000 / milliseconds(self.unit);
        let number = format!("{}.{:09}", billionths / BILLION, billionths % BILLION);
        write!(out, "{}{}", number.trim_end_matches('0').trim_end_matches('.'), self.unit.map_or("", Unit::symbol))
    }
}

impl Serialize for Period {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Period {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}
