//! The three truth values of runtime verification.

use serde::{Deserialize, Serialize};

/// What is known of a property: it holds, it is violated, or it is too early to say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// ⊤: every continuation satisfies the property.
    True,
    /// ⊥: every continuation violates it.
    False,
    /// ?: neither, yet.
    #[default]
    Inconclusive,
}

impl Verdict {
    /// The truth value of a final verdict.
    pub fn as_bool(self) -> Option<bool> {
        match self {
            Self::True => Some(true),
            Self::False => Some(false),
            Self::Inconclusive => None,
        }
    }

    /// Whether no further input can change it.
    pub fn is_final(self) -> bool {
        self != Self::Inconclusive
    }

    /// The verdict that all of `verdicts` share; inconclusive if they differ, or there is none.
    pub fn unanimous(verdicts: impl IntoIterator<Item = Self>) -> Self {
        let mut verdicts = verdicts.into_iter();
        match verdicts.next() {
            Some(first) if verdicts.all(|other| other == first) => first,
            _ => Self::Inconclusive,
        }
    }

    /// `⊤`, `⊥` or `?`.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::True => "⊤",
            Self::False => "⊥",
            Self::Inconclusive => "?",
        }
    }
}

impl From<bool> for Verdict {
    fn from(value: bool) -> Self {
        if value { Self::True } else { Self::False }
    }
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::True => "true",
            Self::False => "false",
            Self::Inconclusive => "inconclusive",
        })
    }
}
