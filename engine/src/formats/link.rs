//! A scenario in the fragment of a URL: `horae=1&view=run&round=4&scenario=…`.
//!
//! The scenario is its TOML, compressed by zlib and written in base64url. It comes last, so that
//! zlib's checksum notices a link that was cut short anywhere.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

use super::{FormatError, read_scenario, write_scenario};
use crate::model::{Round, Scenario};

const PREFIX: &str = "horae=";
const VERSION: u64 = 1;
const MAX_UNPACKED_MEGABYTES: usize = 8;
/// Half of what Chromium takes in an address.
const MAX_CHARACTERS: usize = 1_000_000;
const COMPRESSION_LEVEL: u8 = 6;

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
        Self { scenario, view: view.chars().filter(char::is_ascii_alphabetic).collect(), round }
    }

    /// What follows the `#` of the URL.
    pub fn to_fragment(&self) -> Result<String, PermalinkError> {
        let text = write_scenario(&self.scenario);
        if text.len() > MAX_UNPACKED_MEGABYTES << 20 {
            return Err(PermalinkError::TooLarge);
        }
        let packed = URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(text.as_bytes(), COMPRESSION_LEVEL));
        let fragment = format!("{PREFIX}{VERSION}&view={}&round={}&scenario={packed}", self.view, self.round.0);
        if fragment.len() > MAX_CHARACTERS { Err(PermalinkError::TooLarge) } else { Ok(fragment) }
    }

    /// Reads what follows the `#` of a URL. `None` if it is no link of Horae's at all.
    pub fn from_fragment(fragment: &str) -> Option<Result<Self, PermalinkError>> {
        fragment.strip_prefix(PREFIX).map(Self::from_fields)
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
        let packed = URL_SAFE_NO_PAD.decode(field("scenario=")?).map_err(|_| PermalinkError::Damaged)?;
        let text = decompress_to_vec_zlib_with_limit(&packed, MAX_UNPACKED_MEGABYTES << 20).map_err(|error| {
            if error.status == TINFLStatus::HasMoreOutput { PermalinkError::TooLarge } else { PermalinkError::Damaged }
        })?;
        Ok(Self::new(read_scenario(text.as_slice())?, field("view=")?, Round(number(field("round=")?)?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workloads::examples;

    fn fragment() -> String {
        Permalink::new(examples()[0].scenario(0), "run", Round(2)).to_fragment().unwrap()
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
        for end in PREFIX.len()..fragment.len() {
            assert_eq!(Permalink::from_fragment(&fragment[..end]), Some(Err(PermalinkError::Damaged)), "{end}");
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
