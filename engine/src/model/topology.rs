//! Common shapes of networks.

use serde::{Deserialize, Serialize};

use super::{ComponentId, Link, System};
use crate::Id;

/// A way to link components, taken in the order declared. Links go both ways unless said otherwise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Topology {
    /// Everyone to everyone.
    #[default]
    Complete,
    /// Each to the next, and the last to the first.
    Ring,
    /// The same, in that direction alone.
    OneWayRing,
    /// The first to every other.
    Star,
    /// Each to the next.
    Line,
    /// A binary tree, level by level, with the first at its root.
    Tree,
}

impl Topology {
    /// Every topology.
    pub const ALL: &[Self] = &[Self::Complete, Self::Ring, Self::OneWayRing, Self::Star, Self::Line, Self::Tree];

    /// Its name in flags and files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Complete => "complete",
            Self::Ring => "ring",
            Self::OneWayRing => "one-way-ring",
            Self::Star => "star",
            Self::Line => "line",
            Self::Tree => "tree",
        }
    }

    /// Its links on the components of `system`, for [`System::with_links`].
    pub fn links(self, system: &System) -> Option<Vec<Link>> {
        let count = system.components().len();
        let line = (1..count).map(|to| (to - 1, to));
        let pairs: Vec<_> = match self {
            Self::Complete => return None,
            Self::Ring => line.chain((count > 2).then_some((count - 1, 0))).collect(),
            Self::OneWayRing => line.chain((count > 1).then_some((count - 1, 0))).collect(),
            Self::Star => (1..count).map(|to| (0, to)).collect(),
            Self::Line => line.collect(),
            Self::Tree => (1..count).map(|to| ((to - 1) / 2, to)).collect(),
        };
        let link = |from, to| Link { from: ComponentId::new(from), to: ComponentId::new(to), delay: None };
        let directions = if self == Self::OneWayRing { 1 } else { 2 };
        Some(pairs.into_iter().flat_map(|(a, b)| [link(a, b), link(b, a)].into_iter().take(directions)).collect())
    }
}
