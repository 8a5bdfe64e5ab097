//! A TOML file, in which errors are placed.

mod adapter;
mod mismatch;

use std::ops::Range;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;

use super::{FormatError, quoted};
use adapter::Adapted;

/// The text of the file.
pub(crate) struct Document<'a>(pub &'a str);

impl Document<'_> {
    pub fn error(&self, span: Range<usize>, cause: impl ToString) -> FormatError {
        FormatError::at(self.0, span.start, cause)
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, FormatError> {
        toml::de::Deserializer::parse(self.0).and_then(|root| T::deserialize(Adapted(root))).map_err(|error| {
            let cause = mismatch::explain::<T>(self.0, &error).unwrap_or_else(|| error.message().to_owned());
            self.error(error.span().unwrap_or(0..0), cause)
        })
    }

    /// It comes first, as a newer file may well have keys that are unknown here.
    pub fn check_version(&self, article: &str, kind: &str, current: i64) -> Result<(), FormatError> {
        #[derive(Deserialize)]
        struct Head {
            version: Option<Spanned<i64>>,
        }
        let Some(version) = self.parse::<Head>()?.version else {
            return Err(FormatError::new(1, format!("{article} {kind} starts with `version = {current}`")));
        };
        let cause = match *version.get_ref() {
            same if same == current => return Ok(()),
            newer if newer > current => {
                format!("the {kind} has version {newer}, and this Horae reads version {current}; update Horae")
            }
            other => format!("there is no version {other}; write `version = {current}`"),
        };
        Err(self.error(version.span(), cause))
    }
}

/// The one of `names` that is `written`, in any letter case.
fn usual_spelling<'a>(written: &str, names: &[&'a str]) -> Option<&'a str> {
    let find = |matches: fn(&str, &str) -> bool| names.iter().copied().find(|name| matches(name, written));
    find(|first, second| first == second).or_else(|| find(str::eq_ignore_ascii_case))
}

/// The one of `names` that is `written`, in any letter case; or else the cause, in which it is a `noun`.
pub(crate) fn choose<'a>(noun: &str, written: &str, names: &[&'a str]) -> Result<&'a str, String> {
    let unknown = || format!("there is no {noun} called {}; choose among {}", quoted(written), names.join(", "));
    usual_spelling(written, names).ok_or_else(unknown)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Debug, Default, PartialEq, Deserialize)]
    #[serde(default, deny_unknown_fields)]
    struct File {
        name: Option<Spanned<String>>,
        count: u64,
        point: Option<[f64; 2]>,
        shapes: Vec<Shape>,
        inner: Option<Box<File>>,
    }

    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(rename_all = "snake_case")]
    enum Shape {
        Dot,
        Circle(u8),
    }

    #[test]
    fn a_value_that_does_not_fit_is_named_with_its_place_in_plain_words() {
        for (text, error) in [
            ("count = 'two'", "line 1, column 9: `count` must be a whole number, not text"),
            ("count = 'a, expected b'", "line 1, column 9: `count` must be a whole number, not text"),
            ("[inner]\n\"count\" = 1.5", "line 2, column 11: `count` must be a whole number, not `1.5`"),
            ("count = -1", "line 1, column 9: `count` must be a whole number from 0 to 18446744073709551615, not `-1`"),
            ("count = 99999999999999999999", "line 1, column 9: `count` must be a whole number from 0 to"),
            ("point = [1, 1e999]", "line 1, column 13: this number is too large for `point`"),
            ("point = [1]", "line 1, column 9: `point` must be a list of 2, not a list of 1"),
            ("point = [1, true]", "line 1, column 13: each item of `point` must be a number, not `true`"),
            ("name = 2020-01-01", "line 1, column 8: `name` must be text in quotes, not a date"),
            ("inner.name = 1", "line 1, column 14: `name` must be text in quotes, not a number"),
            ("inner = 1", "line 1, column 9: `inner` must be a table, not a number"),
            ("inner = 2020-01-01", "line 1, column 9: `inner` must be a table, not a date"),
            ("inner = [1]", "line 1, column 9: `inner` must be a table, not a list"),
            ("[[inner]]\ncount = 1", "line 1, column 1: `inner` must be a table, not a list"),
            ("[shapes]", "line 1, column 1: `shapes` must be a list, not a table"),
            ("[inner]\n cont = 1", "line 2, column 2: unknown field `cont`"),
            ("shapes = ['dot', 'box']", "line 1, column 18: unknown variant `box`"),
            ("shapes = [{}]", "line 1, column 11: each item of `shapes` must be a name in quotes, not a table"),
        ] {
            let found = Document(text).parse::<File>().unwrap_err().to_string();
            assert!(found.starts_with(error), "{text}: {found}");
        }
    }
}
