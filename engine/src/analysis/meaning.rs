//! Whether two formulas hold on the same infinite traces.

use serde::{Deserialize, Serialize};

use super::MonitorNetwork;
use crate::logic::{BinaryOp, Formula, Temporal};
use crate::synthesis::{Limits, is_satisfiable};

/// How two formulas compare on infinite traces. This tells more apart than [verdicts](super::compare) do: `a U b` and
/// `a W b` differ only where `a` holds for ever, which no monitor sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Meaning {
    /// They hold on the same infinite traces.
    Same,
    /// Some infinite trace satisfies one and not the other.
    Different,
    /// The work passed its limit.
    Unknown,
}

impl Meaning {
    /// Compares two formulas, within the steps that `limits` allow.
    pub fn of(first: &Formula, second: &Formula, limits: &Limits) -> Self {
        if first.depth().max(second.depth()) > Formula::MAX_DEPTH {
            return Self::Unknown;
        }
        Self::of_temporal(&first.into(), &second.into(), limits)
    }

    fn of_temporal(first: &Temporal, second: &Temporal, limits: &Limits) -> Self {
        // The formula on the left sets the order of the propositions, which may suit only one of the two.
        let within = |steps| {
            let differ = |left: &Temporal, right: &Temporal| {
                is_satisfiable(
                    &Temporal::binary(BinaryOp::Xor, left.clone(), right.clone()),
                    &Limits { steps, ..*limits },
                )
            };
            differ(first, second).or_else(|_| differ(second, first))
        };
        // Both get a short try first, so that a bad order does not delay a good one.
        match within(limits.steps / 16).or_else(|_| within(limits.steps)) {
            Ok(true) => Self::Different,
            Ok(false) => Self::Same,
            Err(_) => Self::Unknown,
        }
    }

    /// Compares two specifications, within the default limits; none unless each is one formula.
    pub fn of_networks(first: &MonitorNetwork, second: &MonitorNetwork) -> Option<Self> {
        let [first, second] =
            [first, second].map(|it| it.member(it.root()).temporal.as_ref().filter(|_| it.is_centralized()));
        Some(Self::of_temporal(first?, second?, &Limits::default()))
    }
}
