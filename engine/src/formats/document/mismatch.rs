//! Serde names Rust's types when a value does not fit its key. This says the same in the words of the file.

use std::ops::Range;

use serde::de::DeserializeOwned;
use toml::Spanned;
use toml::de::{DeTable, DeValue, Error, ValueDeserializer};

use super::adapter::Adapted;
use crate::formats::quoted;

type Value<'a> = Spanned<DeValue<'a>>;

const LIST: &str = "a list";
const TABLE: &str = "a table";

/// The cause of an `error` in reading `text` as a `T`, if it is a value of the wrong kind or size.
pub(super) fn explain<T: DeserializeOwned>(text: &str, error: &Error) -> Option<String> {
    let root = DeTable::parse(text).ok()?;
    let root = Spanned::new(root.span(), DeValue::Table(root.into_inner()));
    let (message, span) = (error.message(), error.span()?);
    let (key, entry, culprit) = locate(&root, None, &span)?;
    let key = quoted(key);
    if message.ends_with("number overflowed") {
        return Some(format!("this number is too large for {key}"));
    }
    let mut subject = key.clone();
    if !std::ptr::eq(entry, culprit) {
        // The list that `[[trace]]` makes has the span of its first item, though it is the list that is at fault.
        if let Some(wanted) = taken_in_place_of::<T>(&root, entry).filter(|wanted| !wanted.starts_with(LIST)) {
            return Some(format!("{key} must be {wanted}, not {LIST}"));
        }
        subject = format!("each item of {key}");
    }
    let wanted = wanted(message)?;
    let found = match culprit.get_ref() {
        DeValue::Integer(_) if wanted.starts_with("a whole number") => quoted(&text[span]),
        DeValue::Array(items) if wanted.starts_with(LIST) => format!("a list of {}", items.len()),
        DeValue::Integer(_) => "a number".to_owned(),
        DeValue::Float(_) | DeValue::Boolean(_) => quoted(&text[span]),
        DeValue::String(_) => "text".to_owned(),
        DeValue::Datetime(_) => "a date".to_owned(),
        DeValue::Array(_) => LIST.to_owned(),
        DeValue::Table(_) => TABLE.to_owned(),
    };
    Some(format!("{subject} must be {wanted}, not {found}"))
}

/// The nearest key above the innermost value at `span`, the value of that key, and the value at `span`.
fn locate<'a>(
    value: &'a Value<'a>,
    above: Option<(&'a str, &'a Value<'a>)>,
    span: &Range<usize>,
) -> Option<(&'a str, &'a Value<'a>, &'a Value<'a>)> {
    let inner = match value.get_ref() {
        DeValue::Table(table) => {
            table.iter().find_map(|(key, value)| locate(value, Some((key.get_ref(), value)), span))
        }
        DeValue::Array(items) => items.iter().find_map(|item| locate(item, above, span)),
        _ => None,
    };
    inner.or_else(|| above.filter(|_| value.span() == *span).map(|(key, entry)| (key, entry, value)))
}

/// What a `T` takes where `list` stands: it says so when it is given a Boolean there.
fn taken_in_place_of<T: DeserializeOwned>(root: &Value, list: &Value) -> Option<String> {
    fn replace(value: &mut Value, span: &Range<usize>) {
        let is_there = value.span() == *span;
        match value.get_mut() {
            list @ DeValue::Array(_) if is_there => *list = DeValue::Boolean(true),
            DeValue::Array(items) => items.iter_mut().for_each(|item| replace(item, span)),
            DeValue::Table(table) => table.iter_mut().for_each(|(_, value)| replace(value, span)),
            _ => {}
        }
    }
    let mut root = root.clone();
    replace(&mut root, &list.span());
    let error = T::deserialize(Adapted(ValueDeserializer::from(root))).err()?;
    wanted(error.message()).filter(|_| error.span() == Some(list.span()))
}

/// What serde's `message` says was expected, if it is about the kind or the size of a value.
fn wanted(message: &str) -> Option<String> {
    if message == "wanted string or table" || message.starts_with("wanted exactly 1 element") {
        return Some("a name in quotes".to_owned());
    }
    // A date reaches a struct as a table with this key.
    if message.starts_with("unknown field `$__toml_private") {
        return Some(TABLE.to_owned());
    }
    let (found, expected) = message.strip_prefix("invalid ")?.rsplit_once(", expected ")?;
    let is_whole = found.starts_with("value: integer") || found.starts_with("type: integer");
    let whole = |most: u64| match is_whole {
        true => format!("a whole number from 0 to {most}"),
        false => "a whole number".to_owned(),
    };
    Some(match expected {
        "u8" => whole(u8::MAX.into()),
        "u16" => whole(u16::MAX.into()),
        "u32" => whole(u32::MAX.into()),
        "u64" => whole(u64::MAX),
        "usize" => whole(usize::MAX as u64),
        "i64" => whole(i64::MAX as u64),
        "f32" | "f64" => "a number".to_owned(),
        "a boolean" => "true or false".to_owned(),
        "a string" => "text in quotes".to_owned(),
        "a sequence" => LIST.to_owned(),
        "newtype variant" => "a table of that name and its value".to_owned(),
        "a map" => TABLE.to_owned(),
        _ if expected.starts_with("struct ") => TABLE.to_owned(),
        _ => expected.replace("an array of length", "a list of").replace("a tuple of size", "a list of"),
    })
}
