//! A TOML file, in which errors are placed.

mod node;

use std::ops::Range;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::FormatError;
use node::Node;

/// The text of the file.
pub(crate) struct Document<'a>(pub &'a str);

impl Document<'_> {
    pub fn error(&self, span: Range<usize>, cause: impl ToString) -> FormatError {
        FormatError::at(self.0, span.start, cause)
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, FormatError> {
        let root = DeTable::parse(self.0).map_err(|error| self.error(error.span().unwrap_or(0..0), error.message()))?;
        let root = Spanned::new(root.span(), DeValue::Table(root.into_inner()));
        T::deserialize(Node::of(&root)).map_err(|misfit| FormatError::at(self.0, misfit.offset.unwrap_or(0), misfit))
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
    fn values_are_read_as_the_toml_crate_reads_them() {
        let text = "name = \"a\\tb\"\ncount = 0xffff_ffff_ffff_ffff\nshapes = ['dot', { circle = 0b11 }]\n\
                    [inner]\npoint = [-1_000, +2.5e3]\ninner.point = [inf, 0]";
        let (ours, theirs): (File, File) = (Document(text).parse().unwrap(), toml::from_str(text).unwrap());
        assert_eq!(ours, theirs);
        assert_eq!(ours.name.unwrap().span(), 7..13);
    }

    #[test]
    fn a_value_that_does_not_fit_is_named_with_its_place() {
        for (text, error) in [
            ("count = -1", "line 1, column 9: invalid value: integer `-1`, expected u64"),
            ("count = 99999999999999999999", "line 1, column 9: this number is too large"),
            ("point = [1, 1e999]", "line 1, column 13: this number is too large"),
            ("point = [1, 2, 3]", "line 1, column 9: invalid length 3"),
            ("name = 2020-01-01", "line 1, column 8: invalid type: datetime, expected a string"),
            ("inner = [1]", "line 1, column 9: invalid type: array"),
            ("[inner]\n cont = 1", "line 2, column 2: unknown field `cont`"),
            ("shapes = ['dot', 'box']", "line 1, column 18: unknown variant `box`"),
            ("shapes = [{}]", "line 1, column 11: invalid type: table, expected a name, or a table with one key"),
        ] {
            let found = Document(text).parse::<File>().unwrap_err().to_string();
            assert!(found.starts_with(error), "{found}");
        }
    }
}
