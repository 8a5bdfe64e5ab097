//! A lesson in the fragment of a URL: `lesson=1&text=…`, packed as a scenario's link is.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;

use super::{Lesson, MAX_LESSON_BYTES};
use crate::formats::{PermalinkError, unescape_fragment};

/// What the fragment of a link to a lesson starts with.
pub const LINK_PREFIX: &str = "lesson=";
const VERSION: u64 = 1;
const COMPRESSION_LEVEL: u8 = 6;

impl Lesson {
    /// What follows the `#` of a link that holds the whole lesson.
    pub fn to_fragment(&self) -> String {
        let packed = compress_to_vec_zlib(self.text.as_bytes(), COMPRESSION_LEVEL);
        format!("{LINK_PREFIX}{VERSION}&text={}", URL_SAFE_NO_PAD.encode(packed))
    }
}

/// The file in what follows the `#` of a URL, escaped or not. `None` if that is no link to a lesson at all.
pub fn text_in_fragment(fragment: &str) -> Option<Result<Vec<u8>, PermalinkError>> {
    let fragment = unescape_fragment(fragment);
    let fields = fragment.strip_prefix(LINK_PREFIX)?;
    let (version, fields) = fields.split_once('&').unwrap_or((fields, ""));
    let unpack = || {
        let packed = URL_SAFE_NO_PAD.decode(fields.strip_prefix("text=")?).ok()?;
        decompress_to_vec_zlib_with_limit(&packed, MAX_LESSON_BYTES).ok()
    };
    Some(match version.parse() {
        Ok(VERSION) => unpack().ok_or(PermalinkError::Damaged),
        Ok(newer) if newer > VERSION => Err(PermalinkError::Newer(newer)),
        _ => Err(PermalinkError::Damaged),
    })
}
