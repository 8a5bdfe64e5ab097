//! Which piece of work a scenario is a state of.

use std::fmt;

use serde::{Deserialize, Serialize};

/// It stays the same through every edit, and changes when something else is opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize, Serialize)]
pub struct DocumentId(u64);

impl DocumentId {
    /// What lessons run in. It never joins the user's list, however it is changed.
    pub const LESSON: Self = Self(0);

    /// Random, as tabs cannot agree on a counter.
    pub fn fresh() -> Self {
        Self((js_sys::Math::random() * js_sys::Number::MAX_SAFE_INTEGER) as u64)
    }

    pub fn parse(text: &str) -> Option<Self> {
        text.parse().ok().map(Self)
    }
}

impl fmt::Display for DocumentId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
