//! The parameters of generated traces. The generators are in [`workloads`](crate::workloads).

use serde::{Deserialize, Serialize};

/// How to generate a trace. It gives the same events on every platform.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Recipe {
    /// A run of the Chiron user interface.
    Chiron(ChironRecipe),
    /// Independent random values.
    Random(RandomRecipe),
}

/// A run of the Chiron model. The default has the paper's 279 rounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ChironRecipe {
    /// Decides the events, and where the fault strikes.
    pub seed: u32,
    /// How many events the dispatcher receives. A fault always gets at least one.
    pub events: u32,
    /// Whether artists come and go between events.
    pub lively: bool,
    /// What goes wrong.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fault: Option<Fault>,
}

impl Default for ChironRecipe {
    fn default() -> Self {
        Self { seed: 0, events: 91, lively: false, fault: None }
    }
}

/// A bug to inject in a Chiron run. Each strikes once, and concerns Artist1 and the event `e1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Fault {
    /// The artist registers while it is registered.
    DoubleRegister,
    /// A notification never reaches the artist.
    LostNotification,
    /// The artist is notified before any event, while the list is empty.
    EarlyNotification,
    /// Artist2 is notified first, though it registered second.
    WrongOrder,
    /// The artist is still registered, for both events, when the program ends.
    NoUnregister,
}

impl Fault {
    /// Every fault.
    pub const ALL: &[Self] =
        &[Self::DoubleRegister, Self::LostNotification, Self::EarlyNotification, Self::WrongOrder, Self::NoUnregister];

    /// Its name in flags and files.
    pub fn name(self) -> &'static str {
        match self {
            Self::DoubleRegister => "double-register",
            Self::LostNotification => "lost-notification",
            Self::EarlyNotification => "early-notification",
            Self::WrongOrder => "wrong-order",
            Self::NoUnregister => "no-unregister",
        }
    }

    /// What happens, in a sentence.
    pub fn summary(self) -> &'static str {
        match self {
            Self::DoubleRegister => "Artist1 registers a second time.",
            Self::LostNotification => "One notification never reaches Artist1.",
            Self::EarlyNotification => "Artist1 is notified before any event, while the list is empty.",
            Self::WrongOrder => "Artist2 is once notified before Artist1, which registered first.",
            Self::NoUnregister => "Artist1 is still registered when the program ends.",
        }
    }
}

/// Random values for every proposition. The default has the paper's 60 rounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct RandomRecipe {
    /// Decides the values.
    pub seed: u32,
    /// The length of the trace.
    pub rounds: u32,
    /// How often a proposition holds.
    pub distribution: Distribution,
}

impl Default for RandomRecipe {
    fn default() -> Self {
        Self { seed: 0, rounds: 60, distribution: Distribution::Normal }
    }
}

/// The distributions of the paper's synthetic benchmark. A proposition holds when its draw is above 0.5.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Distribution {
    /// μ = 0.5, σ² = 1.
    Normal,
    /// The paper takes its p = 0.3 as the chance of true.
    Binomial,
    /// α = 2, β = 5.
    Beta1,
    /// α = 5, β = 1.
    Beta2,
}

impl Distribution {
    /// Every distribution.
    pub const ALL: &[Self] = &[Self::Normal, Self::Binomial, Self::Beta1, Self::Beta2];

    /// Its name in flags and files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Normal => "normal",
            Self::Binomial => "binomial",
            Self::Beta1 => "beta1",
            Self::Beta2 => "beta2",
        }
    }

    /// The exact chance that a proposition holds, as a numerator and a denominator.
    pub fn chance(self) -> (u32, u32) {
        match self {
            Self::Normal => (1, 2),
            Self::Binomial => (3, 10),
            // The second smallest of six uniform draws is above a half if at most one is below.
            Self::Beta1 => (7, 64),
            // The largest of five is, unless all are below.
            Self::Beta2 => (31, 32),
        }
    }
}
