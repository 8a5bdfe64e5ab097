//! The rounds that a temporal operator looks at, as in `F[0:30s]`.

use std::fmt;

use crate::logic::Period;
use crate::logic::period::Unit;

/// How far from this round an operator looks, ahead or back. Both ends are included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Bounds {
    first: u32,
    last: Option<u32>,
    /// The unit that each end was written in.
    units: [Option<Unit>; 2],
    /// The length of a round if an end has a unit, and otherwise 0.
    nanoseconds: u64,
}

/// What was expected between the brackets, and advice.
pub(super) type Mistake = (String, Option<&'static str>);

impl Bounds {
    /// `[0:]`, which an operator has unless it says otherwise.
    pub const ALL: Self = Self { first: 0, last: None, units: [None; 2], nanoseconds: 0 };
    /// `[1]`, which `X` and `Y` have unless they say otherwise.
    pub const ONE: Self = Self { first: 1, last: Some(1), ..Self::ALL };

    /// The nearest round, where 0 is this one. For `X` and `Y` it is the only one.
    pub fn first(self) -> u32 {
        self.first
    }

    /// The farthest round, if there is one. It is never less than the first.
    pub fn last(self) -> Option<u32> {
        self.last
    }

    /// The period that its units were converted with, if it has any.
    pub(super) fn period(self) -> Option<Period> {
        (self.nanoseconds > 0).then_some(Period { nanoseconds: self.nanoseconds, unit: Some(Unit::Second) })
    }

    /// Reads the `n` of `X[n]`.
    pub(super) fn read_distance(text: &str, period: Option<Period>) -> Result<Self, Mistake> {
        if split(text).is_some() {
            return Err(("one distance, as in `[3]`".into(), Some("a range goes with `F`, `G`, `O` or `H`")));
        }
        Self::between(text, Some(text), period)
    }

    /// Reads the `n:m` of `F[n:m]`.
    pub(super) fn read_range(text: &str, period: Option<Period>) -> Result<Self, Mistake> {
        let hint = "`[:n]` is within n rounds, and `[n:n]` is at exactly n";
        let (first, last) = split(text).ok_or_else(|| ("a range, as in `[0:3]`".to_owned(), Some(hint)))?;
        Self::between(if first.is_empty() { "0" } else { first }, Some(last).filter(|last| !last.is_empty()), period)
    }

    fn between(first: &str, last: Option<&str>, period: Option<Period>) -> Result<Self, Mistake> {
        let (first, first_unit) = rounds(first, period)?;
        let (last, last_unit) = last.map(|last| rounds(last, period)).transpose()?.unzip();
        if last.is_some_and(|last| last < first) {
            return Err(("the smaller bound first".into(), None));
        }
        let units = [first_unit, last_unit.flatten()];
        let nanoseconds = period.filter(|_| units != [None; 2]).map_or(0, Period::nanoseconds);
        Ok(Self { first, last, units, nanoseconds })
    }

    /// The first end, as it was written.
    pub(super) fn distance(self) -> String {
        self.end(self.first, self.units[0])
    }

    fn end(self, rounds: u32, unit: Option<Unit>) -> String {
        match unit {
            Some(_) => Period { nanoseconds: u64::from(rounds) * self.nanoseconds, unit }.to_string(),
            None => rounds.to_string(),
        }
    }
}

fn split(text: &str) -> Option<(&str, &str)> {
    let (first, last) = [":", "..", ","].into_iter().find_map(|separator| text.split_once(separator))?;
    Some((first.trim(), last.trim()))
}

fn rounds(text: &str, period: Option<Period>) -> Result<(u32, Option<Unit>), Mistake> {
    let too_large = || (format!("a bound of at most {} rounds", u32::MAX), None);
    let text = text.trim();
    if !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok((text.parse().map_err(|_| too_large())?, None));
    }
    let Some(length) = Period::length(text).filter(|length| length.has_unit()) else {
        return Err(("a whole number of rounds, or a time in `ms`, `s`, `min` or `h`".into(), None));
    };
    let Some(period) = period.filter(|period| period.has_unit()) else {
        let hint = "a time needs a period with a unit, such as `--period 1s`, or `period` in a scenario's `[trace]`";
        return Err(("a bound in rounds".into(), Some(hint)));
    };
    if !length.nanoseconds.is_multiple_of(period.nanoseconds) {
        return Err((format!("a whole number of rounds of {period}"), None));
    }
    Ok((u32::try_from(length.nanoseconds / period.nanoseconds).map_err(|_| too_large())?, length.unit))
}

/// As a range, with the units that it was written in: `[0:30s]`.
impl fmt::Display for Bounds {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let last = self.last.map(|last| self.end(last, self.units[1]));
        write!(out, "[{}:{}]", self.distance(), last.unwrap_or_default())
    }
}
