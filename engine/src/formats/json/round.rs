//! One round in JSON, as keys and cells.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};

use crate::formats::FormatError;
use crate::formats::csv::MAX_COLUMNS;
use crate::formats::lines::MAX_LINE;

pub(super) type Cell = Cow<'static, str>;
pub(super) type Entries = Vec<(String, Cell)>;

pub(super) const NOT_AN_OBJECT: &str = r#"a round is an object, such as {"A.a0": true, "B.b0": false}"#;

/// The keys of one round in JSON, where `{"A": {"a": 1}}` is `{"A.a": 1}`, each with its value as a cell for
/// [`cell_value`](crate::formats::cell_value) or [`cell_round`](crate::formats::cell_round).
pub fn json_cells(text: &str) -> Result<Vec<(String, Cow<'static, str>)>, FormatError> {
    let value = serde_json::from_str(&without_nan(text)).map_err(|error| {
        let message = error.to_string();
        let cause = match message.rsplit_once(" at line ").map_or(&message[..], |(cause, _)| cause) {
            _ if error.is_eof() => "the line ends before its object does",
            "recursion limit exceeded" => "objects are nested more than 127 deep, which is the limit",
            cause => cause,
        };
        let above: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        FormatError::at(text, above + error.column().saturating_sub(1), format!("in this JSON, {cause}"))
    })?;
    match value {
        Json::Object(entries) => Ok(entries),
        Json::Cell(_) => Err(FormatError::new(1, NOT_AN_OBJECT)),
    }
}

/// Python writes a missing number as a bare `NaN`, which JSON lacks. `"?"` is as long, so errors keep their place.
fn without_nan(text: &str) -> Cow<'_, str> {
    if !text.contains("NaN") {
        return text.into();
    }
    let (mut strings, mut mended) = (Strings::default(), String::new());
    for character in text.chars() {
        mended.push(character);
        if strings.is_outside(character) && mended.ends_with("NaN") {
            mended.replace_range(mended.len() - 3.., r#""?""#);
        }
    }
    mended.into()
}

/// Follows JSON text in and out of its strings.
#[derive(Default)]
pub(super) struct Strings {
    is_inside: bool,
    is_escaped: bool,
}

impl Strings {
    /// Takes the next `character`, and tells whether no string is open after it.
    pub fn is_outside(&mut self, character: char) -> bool {
        self.is_inside ^= character == '"' && !self.is_escaped;
        self.is_escaped = self.is_inside && character == '\\' && !self.is_escaped;
        !self.is_inside
    }
}

/// Unlike `serde_json::Value`, it keeps the order of keys and their repetitions.
enum Json {
    Cell(Cell),
    Object(Vec<(String, Cell)>),
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(JsonVisitor)
    }
}

struct JsonVisitor;

impl<'de> Visitor<'de> for JsonVisitor {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E: Error>(self) -> Result<Json, E> {
        Ok(Json::Cell("?".into()))
    }

    fn visit_bool<E: Error>(self, value: bool) -> Result<Json, E> {
        Ok(Json::Cell(if value { "true" } else { "false" }.into()))
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Json, E> {
        Ok(Json::Cell(value.to_string().into()))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Json, E> {
        Ok(Json::Cell(value.to_string().into()))
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Json, E> {
        Ok(Json::Cell(value.to_string().into()))
    }

    fn visit_str<E: Error>(self, value: &str) -> Result<Json, E> {
        Ok(Json::Cell(value.trim().to_owned().into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Json, A::Error> {
        IgnoredAny.visit_seq(items).map(|_| Json::Cell("[…]".into()))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Json, A::Error> {
        let mut entries = Vec::new();
        while let Some((key, value)) = map.next_entry::<String, Json>()? {
            let key = key.trim();
            match value {
                Json::Cell(cell) => entries.push((key.to_owned(), cell)),
                // Flattening repeats the key, so its length multiplies.
                Json::Object(inner) if key.len() * inner.len() > MAX_LINE => {
                    return Err(Error::custom("a key is too long"));
                }
                Json::Object(inner) => {
                    entries.extend(inner.into_iter().map(|(name, cell)| (format!("{key}.{name}"), cell)));
                }
            }
            if entries.len() > MAX_COLUMNS {
                return Err(Error::custom(format!("there are more than {MAX_COLUMNS} keys, which is the limit")));
            }
        }
        Ok(Json::Object(entries))
    }
}
