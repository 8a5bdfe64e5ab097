//! A scenario in the fragment of a URL: `horae=1&view=run&round=4&scenario=…`.
//!
//! The scenario is its TOML, compressed by zlib and written in base64url. It comes last, so that
//! zlib's checksum notices a link that was cut short anywhere. A link with extras has the field
//! `extras` before it: a JSON object of texts, packed in the same way.

use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use percent_encoding::percent_decode_str;

use super::{FormatError, read_scenario, write_scenario};
use crate::model::{Round, Scenario};

const PREFIX: &str = "horae=";
const VERSION: u64 = 1;
const MAX_UNPACKED_MEGABYTES: usize = 8;
/// Half of what Chromium takes in an address.
const MAX_CHARACTERS: usize = 1_000_000;
const COMPRESSION_LEVEL: u8 = 6;
/// How many programs in a row may have escaped a link.
const MOST_ESCAPINGS: usize = 4;

/// A scenario, and the place in it that a link leads to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Permalink {
    /// With its algorithm. A generated trace stays a recipe.
    pub scenario: Scenario,
    /// The name of a view of the explorer, in ASCII letters.
    pub view: String,
    /// The round shown.
    pub round: Round,
    /// Whatever else the maker of the link needs to restore the place, as texts by key.
    pub extras: BTreeMap<String, String>,
}

/// Why a link cannot be made or opened.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PermalinkError {
    #[error("the link is damaged or was cut short; ask for it again, and copy all of it")]
    Damaged,
    #[error("the link has version {0}, and this Horae reads version {VERSION}; update Horae")]
    Newer(u64),
    #[error(
        "the scenario is too large for a link, whose limits are {MAX_UNPACKED_MEGABYTES} MB unpacked and a million characters"
    )]
    TooLarge,
    #[error("in the link's scenario, at {0}")]
    Scenario(#[from] FormatError),
}

impl Permalink {
    /// A link to `round` of `scenario`, in `view`.
    pub fn new(scenario: Scenario, view: &str, round: Round) -> Self {
        let view = view.chars().filter(char::is_ascii_alphabetic).collect();
        Self { scenario, view, round, extras: BTreeMap::new() }
    }

    /// The same link, with `value` under `key` among its extras.
    pub fn with_extra(mut self, key: impl Into<String>, value: impl Into<String>) -> Self {
        self.extras.insert(key.into(), value.into());
        self
    }

    /// The extra under `key`.
    pub fn extra(&self, key: &str) -> Option<&str> {
        self.extras.get(key).map(String::as_str)
    }

    /// What follows the `#` of the URL.
    pub fn to_fragment(&self) -> Result<String, PermalinkError> {
        let mut fragment = format!("{PREFIX}{VERSION}&view={}&round={}", self.view, self.round.0);
        if !self.extras.is_empty() {
            fragment += &format!("&extras={}", pack(&serde_json::json!(self.extras).to_string())?);
        }
        fragment += &format!("&scenario={}", pack(&write_scenario(&self.scenario))?);
        if fragment.len() > MAX_CHARACTERS { Err(PermalinkError::TooLarge) } else { Ok(fragment) }
    }

    /// Reads what follows the `#` of a URL, [escaped](unescape_fragment) or not. `None` if it is no link of Horae's
    /// at all: what has only the start of one, or only its scenario, is a damaged link.
    pub fn from_fragment(fragment: &str) -> Option<Result<Self, PermalinkError>> {
        let fragment = unescape_fragment(fragment);
        if let Some(fields) = fragment.strip_prefix(PREFIX) {
            return Some(Self::from_fields(fields));
        }
        let lowercase = fragment.to_ascii_lowercase();
        let is_cut_short = !lowercase.is_empty() && PREFIX.starts_with(&lowercase);
        let has_a_field =
            lowercase.starts_with("horae%") || lowercase.contains(PREFIX) || lowercase.contains("scenario=");
        (is_cut_short || has_a_field).then_some(Err(PermalinkError::Damaged))
    }

    fn from_fields(fields: &str) -> Result<Self, PermalinkError> {
        let number = |text: &str| text.parse::<u64>().map_err(|_| PermalinkError::Damaged);
        let (version, fields) = fields.split_once('&').unwrap_or((fields, ""));
        match number(version)? {
            VERSION if fields.len() > MAX_CHARACTERS => return Err(PermalinkError::TooLarge),
            VERSION => {}
            0 => return Err(PermalinkError::Damaged),
            newer => return Err(PermalinkError::Newer(newer)),
        }
        let field = |key| fields.split('&').find_map(|field| field.strip_prefix(key)).ok_or(PermalinkError::Damaged);
        let scenario = read_scenario(unpack(field("scenario=")?)?.as_slice())?;
        let mut link = Self::new(scenario, field("view=")?, Round(number(field("round=")?)?));
        if let Ok(extras) = field("extras=") {
            link.extras = serde_json::from_slice(&unpack(extras)?).map_err(|_| PermalinkError::Damaged)?;
        }
        Ok(link)
    }
}

/// The fragment of a URL as Horae wrote it, without the percent-encoding and the `&amp;` that mail, chat and course
/// programs put in. Horae's own fragments have neither.
pub fn unescape_fragment(fragment: &str) -> String {
    let unescape = |text: String, _| percent_decode_str(&text).decode_utf8_lossy().replace("&amp;", "&");
    (0..MOST_ESCAPINGS).fold(fragment.to_owned(), unescape).trim().trim_start_matches('#').to_owned()
}

fn pack(text: &str) -> Result<String, PermalinkError> {
    if text.len() > MAX_UNPACKED_MEGABYTES << 20 {
        return Err(PermalinkError::TooLarge);
    }
    Ok(URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(text.as_bytes(), COMPRESSION_LEVEL)))
}

fn unpack(field: &str) -> Result<Vec<u8>, PermalinkError> {
    let packed = URL_SAFE_NO_PAD.decode(field).map_err(|_| PermalinkError::Damaged)?;
    decompress_to_vec_zlib_with_limit(&packed, MAX_UNPACKED_MEGABYTES << 20).map_err(|error| {
        if error.status == TINFLStatus::HasMoreOutput { PermalinkError::TooLarge } else { PermalinkError::Damaged }
    })
}

#[cfg(test)]
mod tests {
    use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

    use super::*;
    use crate::workloads::examples;

    fn fragment() -> String {
        Permalink::new(examples()[0].scenario(0), "run", Round(2))
            .with_extra("section", "placement")
            .to_fragment()
            .unwrap()
    }

    #[test]
    fn every_example_comes_back_whole_from_a_short_link() {
        for example in examples() {
            let link = Permalink::new(example.scenario(7), "analyze", Round(3));
            let fragment = link.to_fragment().unwrap();
            assert!(fragment.len() < 2000, "{} takes {} characters", example.id, fragment.len());
            assert_eq!(Permalink::from_fragment(&fragment), Some(Ok(link)));
        }
    }

    #[test]
    fn a_link_cut_anywhere_is_refused() {
        let fragment = fragment();
        for end in 1..fragment.len() {
            assert_eq!(Permalink::from_fragment(&fragment[..end]), Some(Err(PermalinkError::Damaged)), "{end}");
        }
    }

    #[test]
    fn extras_come_back_whatever_they_hold() {
        let link = Permalink::new(examples()[0].scenario(0), "run", Round(2));
        assert!(!link.to_fragment().unwrap().contains("extras"));
        let link = link.with_extra("a&b=%20", "\"é\"\n#&scenario=%41&amp;").with_extra("", "10?\n".repeat(100_000));
        let fragment = link.to_fragment().unwrap();
        assert!(fragment.len() < 3000);
        assert_eq!(Permalink::from_fragment(&fragment), Some(Ok(link)));
    }

    #[test]
    fn an_escaped_link_opens_as_the_plain_one() {
        let plain = fragment();
        let escape = |text: &str| utf8_percent_encode(text, NON_ALPHANUMERIC).to_string();
        let once = escape(&plain);
        for escaped in [escape(&once), once, plain.replace('&', "&amp;"), format!("%23{plain}%20")] {
            assert_eq!(Permalink::from_fragment(&escaped).unwrap().unwrap().to_fragment().unwrap(), plain);
        }
    }

    #[test]
    fn only_what_has_no_part_of_a_link_is_no_link() {
        let fragment = fragment();
        for damaged in [&fragment[3..], &fragment.to_uppercase(), &format!("/{fragment}"), "horae%3", "horae%3D1%FF"] {
            assert_eq!(Permalink::from_fragment(damaged), Some(Err(PermalinkError::Damaged)), "{damaged}");
        }
        for other in ["", "main", "lesson=1&text=eJx", "100%"] {
            assert_eq!(Permalink::from_fragment(other), None);
        }
    }

    #[test]
    fn a_changed_character_never_gives_another_scenario() {
        let fragment = fragment();
        for place in PREFIX.len()..fragment.len() {
            for character in ["A", "9", "&", "é"] {
                let changed = [&fragment[..place], character, &fragment[place + 1..]].concat();
                if let Some(Ok(link)) = Permalink::from_fragment(&changed) {
                    assert_eq!(link.scenario, examples()[0].scenario(0));
                }
            }
        }
    }

    #[test]
    fn a_newer_link_is_refused_by_its_version() {
        assert_eq!(Permalink::from_fragment("horae=2&anything"), Some(Err(PermalinkError::Newer(2))));
    }

    #[test]
    fn a_short_link_that_unpacks_past_the_limit_is_refused() {
        let packed = compress_to_vec_zlib(&vec![b' '; (MAX_UNPACKED_MEGABYTES << 20) + 1], 1);
        let fragment = format!("horae=1&view=run&round=0&scenario={}", URL_SAFE_NO_PAD.encode(packed));
        assert_eq!(Permalink::from_fragment(&fragment), Some(Err(PermalinkError::TooLarge)));
    }
}
