//! Traces in JSON Lines: an object a round. It is a table whose header is the first object's keys.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, Read, Write};

use rustc_hash::FxHashMap;
use serde::de::{Deserialize, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::csv::{Header, MAX_COLUMNS, alike, readings};
use super::error::quoted;
use super::{CsvOptions, FormatError, Lines, Remedy};
use crate::model::{Event, System};

type Cell = Cow<'static, str>;

/// A line's number, and its cells in the order of the header.
type Row = (u64, Vec<Option<Cell>>);

pub(super) struct Objects<R> {
    lines: Lines<R>,
    pub header: Header,
    positions: FxHashMap<String, usize>,
    options: CsvOptions,
}

impl<R: Read> Objects<R> {
    pub fn open(mut lines: Lines<R>) -> Result<Self, FormatError> {
        let (first, line) = (lines.peek()?, lines.number() + 1);
        let headings = parse(&first, line)?.into_iter().map(|(key, _)| key).collect();
        let header = Header { line, headings, above: None, is_keyed: true };
        Ok(Self { lines, header, positions: FxHashMap::default(), options: CsvOptions::default() })
    }

    /// Settles the header. Where blanks have a meaning, even the first round may lack a proposition that is `read`.
    pub fn expect(&mut self, read: &[String], options: &CsvOptions) {
        let headings = &mut self.header.headings;
        for name in read.iter().filter(|_| options.blank.is_some()) {
            if !headings.iter().flat_map(|heading| readings(heading)).any(|(_, other)| alike(other, name)) {
                headings.push(name.clone());
            }
        }
        self.positions = headings.iter().cloned().zip(0..).collect();
        self.options = options.clone();
    }

    pub fn read(&mut self) -> Result<Option<Row>, FormatError> {
        let mut text = String::new();
        while text.trim().is_empty() {
            text.clear();
            if !self.lines.append_to(&mut text)? {
                return Ok(None);
            }
        }
        let (line, mut cells) = (self.lines.number(), vec![None; self.header.headings.len()]);
        for (key, cell) in parse(&text, line)? {
            let Some(&position) = self.positions.get(&key) else {
                if self.options.ignores(&key) {
                    continue;
                }
                let cause = format!("the key {} is not in the first round, which must have them all", quoted(&key));
                return Err(FormatError::new(line, cause).settled_by(Remedy::IgnoreColumn(key)));
            };
            if cells[position].replace(cell).is_some() {
                return Err(FormatError::new(line, format!("this round has the key {} twice", quoted(&key))));
            }
        }
        Ok(Some((line, cells)))
    }
}

/// The keys of one round in JSON, where `{"A": {"a": 1}}` is `{"A.a": 1}`, each with its value as a cell for
/// [`cell_value`](super::cell_value) or [`cell_round`](super::cell_round).
pub fn json_cells(text: &str) -> Result<Vec<(String, Cow<'static, str>)>, FormatError> {
    parse(text, 1)
}

fn parse(text: &str, line: u64) -> Result<Vec<(String, Cell)>, FormatError> {
    let value = serde_json::from_str(text).map_err(|error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&message[..], |(cause, _)| cause);
        let cause = if error.is_eof() { "the line ends before its object does" } else { cause };
        let placed = FormatError::at(text, error.column().saturating_sub(1), format!("in this JSON, {cause}"));
        FormatError { line, ..placed }
    })?;
    match value {
        Json::Object(entries) => Ok(entries),
        Json::Cell(_) => Err(FormatError::new(line, r#"a round is an object, such as {"A.a0": true, "B.b0": false}"#)),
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
        self.visit_str(&value.to_string())
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Json, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Json, E> {
        self.visit_str(&value.to_string())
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
                Json::Object(inner) if key.len() * inner.len() > super::lines::MAX_LINE => {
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

pub(super) fn write(system: &System, events: impl IntoIterator<Item = Event>, mut out: impl Write) -> io::Result<()> {
    let key = |id| format!("{}.{}", system.component_name(system.owner(id)), system.proposition_name(id));
    let keys = system.propositions().map(|id| serde_json::to_string(&key(id))).collect::<Result<Vec<_>, _>>()?;
    for (round, event) in (1_u64..).zip(events) {
        write!(out, "{{\"round\":{round}")?;
        for (id, key) in system.propositions().zip(&keys) {
            write!(out, ",{key}:{}", event.get(id).map_or("null", |holds| if holds { "true" } else { "false" }))?;
        }
        writeln!(out, "}}")?;
    }
    out.flush()
}
