//! The columns that comparisons read, and who observes those.

use super::columns::{alike, readings};
use super::{CsvOptions, Header};
use crate::formats::error::quoted;
use crate::logic::{Comparand, Comparison};

/// A comparison that has no column of its own.
pub(super) struct Compared<'a> {
    pub name: &'a str,
    /// Its one or two sides.
    pub sides: Vec<Side<'a>>,
}

pub(super) struct Side<'a> {
    pub position: usize,
    /// The component in its heading.
    pub component: Option<&'a str>,
    /// As the comparison spells it.
    pub name: String,
}

/// The columns that the proposition `name` compares, if it is a comparison that none of `headings` names.
pub(super) fn columns_compared(name: &str, headings: &[String]) -> Option<Vec<String>> {
    let Comparison { column, other, .. } = Comparison::from_name(name)?;
    let has_column = headings.iter().flat_map(|heading| readings(heading)).any(|(_, other)| other == name);
    let right = if let Comparand::Column(right) = other { Some(right) } else { None };
    (!has_column).then(|| [column].into_iter().chain(right).collect())
}

/// The columns that the propositions `read` need.
pub(in crate::formats) fn columns_read(read: &[String], headings: &[String]) -> Vec<String> {
    let all = read.iter().flat_map(|name| columns_compared(name, headings).unwrap_or_else(|| vec![name.clone()]));
    all.collect::<indexmap::IndexSet<_>>().into_iter().collect()
}

/// `temp` for `temp (°C)`.
pub(in crate::formats) fn without_unit(heading: &str) -> &str {
    let bare = heading.split(['(', '[']).next().unwrap_or(heading).trim_end();
    if bare.is_empty() || !heading.ends_with([')', ']']) { heading } else { bare }
}

impl<'a> Compared<'a> {
    /// None if `name` is no comparison, has a column of its own, or compares one that `header` lacks.
    pub fn find(name: &'a str, header: &'a Header, options: &CsvOptions) -> Result<Option<Self>, String> {
        let Some(columns) = columns_compared(name, &header.headings) else { return Ok(None) };
        let sides = columns.into_iter().map(|column| Side::find(column, header, options));
        Ok(sides.collect::<Result<Option<_>, _>>()?.map(|sides| Self { name, sides }))
    }
}

impl<'a> Side<'a> {
    fn find(name: String, header: &'a Header, options: &CsvOptions) -> Result<Option<Self>, String> {
        let tests: [fn(&str, &str) -> bool; 3] =
            [|it, name| it == name, alike, |it, name| alike(without_unit(it), name)];
        for matches in tests {
            let headings = header.headings.iter().enumerate().filter(|(_, heading)| !options.ignores(heading));
            let found: Vec<_> = headings
                .filter_map(|(position, it)| Some((position, readings(it).find(|(_, it)| matches(it, &name))?.0)))
                .collect();
            match found[..] {
                [] => {}
                [(position, component)] => return Ok(Some(Self { position, component, name })),
                [first, second, ..] => {
                    let [first, second] = [first, second].map(|(position, _)| quoted(&header.headings[position]));
                    return Err(format!(
                        "{} may be {first} or {second}; compare one by its whole heading",
                        quoted(&name)
                    ));
                }
            }
        }
        Ok(None)
    }
}
