//! The operators of a [`Temporal`](super::Temporal), of which those of plain LTL are a part.

use super::{BinaryOp, Bounds, UnaryOp};

/// An operator written before its operand. Those of the past see nothing before round 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Prefix {
    /// `!a`
    Not,
    /// `X[n] a`: `n` rounds from now.
    Next(Bounds),
    /// `F[n:m] a`: in some round from `n` to `m` rounds from now.
    Eventually(Bounds),
    /// `G[n:m] a`: in all those rounds.
    Always(Bounds),
    /// `Y[n] a`: `n` rounds ago, and there was such a round.
    Yesterday(Bounds),
    /// `O[n:m] a`: in some round from `n` to `m` rounds ago.
    Once(Bounds),
    /// `H[n:m] a`: in all those rounds.
    Historically(Bounds),
}

/// An operator written between its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Infix {
    /// `a & b`
    And,
    /// `a | b`
    Or,
    /// `a xor b`
    Xor,
    /// `a -> b`
    Implies,
    /// `a <-> b`
    Equivalent,
    /// `a U[n:m] b`: `b` comes `n` to `m` rounds from now, and `a` holds from now to the round before.
    Until(Bounds),
    /// `a W b`
    WeakUntil,
    /// `a R b`
    Release,
    /// `a M b`
    StrongRelease,
    /// `a S[n:m] b`: `b` held `n` to `m` rounds ago, and `a` in every round after that, this one included.
    Since(Bounds),
}

impl Prefix {
    /// The same operator in plain LTL, if it has no bounds and is not of the past.
    pub fn plain(self) -> Option<UnaryOp> {
        use UnaryOp::*;
        [Not, Next, Eventually, Always].into_iter().find(|&plain| self == plain.into())
    }

    pub(crate) fn is_past(self) -> bool {
        matches!(self, Self::Yesterday(_) | Self::Once(_) | Self::Historically(_))
    }

    pub(crate) fn bounds(mut self) -> Option<Bounds> {
        self.bounds_mut().copied()
    }

    pub(super) fn bounds_mut(&mut self) -> Option<&mut Bounds> {
        match self {
            Self::Not => None,
            Self::Next(bounds) | Self::Eventually(bounds) | Self::Always(bounds) => Some(bounds),
            Self::Yesterday(bounds) | Self::Once(bounds) | Self::Historically(bounds) => Some(bounds),
        }
    }
}

impl Infix {
    /// The same operator in plain LTL, if it has no bounds and is not of the past.
    pub fn plain(self) -> Option<BinaryOp> {
        use BinaryOp::*;
        let all = [And, Or, Xor, Implies, Equivalent, Until, WeakUntil, Release, StrongRelease];
        all.into_iter().find(|&plain| self == plain.into())
    }

    pub(crate) fn is_boolean(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Xor | Self::Implies | Self::Equivalent)
    }

    pub(crate) fn is_past(self) -> bool {
        matches!(self, Self::Since(_))
    }

    pub(crate) fn bounds(mut self) -> Option<Bounds> {
        self.bounds_mut().copied()
    }

    pub(super) fn bounds_mut(&mut self) -> Option<&mut Bounds> {
        match self {
            Self::Until(bounds) | Self::Since(bounds) => Some(bounds),
            _ => None,
        }
    }

    /// Higher binds tighter.
    pub(super) fn precedence(self) -> u8 {
        match self {
            Self::Implies | Self::Equivalent => 0,
            Self::Or => 1,
            Self::Xor => 2,
            Self::And => 3,
            Self::Until(_) | Self::WeakUntil | Self::Release | Self::StrongRelease | Self::Since(_) => 4,
        }
    }

    pub(super) fn groups_left(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Xor)
    }
}

impl From<UnaryOp> for Prefix {
    fn from(operator: UnaryOp) -> Self {
        match operator {
            UnaryOp::Not => Self::Not,
            UnaryOp::Next => Self::Next(Bounds::ONE),
            UnaryOp::Eventually => Self::Eventually(Bounds::ALL),
            UnaryOp::Always => Self::Always(Bounds::ALL),
        }
    }
}

impl From<BinaryOp> for Infix {
    fn from(operator: BinaryOp) -> Self {
        match operator {
            BinaryOp::And => Self::And,
            BinaryOp::Or => Self::Or,
            BinaryOp::Xor => Self::Xor,
            BinaryOp::Implies => Self::Implies,
            BinaryOp::Equivalent => Self::Equivalent,
            BinaryOp::Until => Self::Until(Bounds::ALL),
            BinaryOp::WeakUntil => Self::WeakUntil,
            BinaryOp::Release => Self::Release,
            BinaryOp::StrongRelease => Self::StrongRelease,
        }
    }
}
