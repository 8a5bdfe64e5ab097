//! A binary number whose bits are decision diagrams.

use crate::logic::{Bdd, Node, TooComplex};

/// Its bits, the least significant first.
#[derive(Clone)]
pub(super) struct Number(pub Vec<Node>);

/// How many bits `value` needs.
pub(super) fn width(value: u64) -> usize {
    (u64::BITS - value.leading_zeros()) as usize
}

impl Number {
    /// `value`, in as many bits as this has.
    pub fn constant(&self, value: u64) -> Self {
        Self((0..self.0.len()).map(|bit| Node::constant((value >> bit) & 1 == 1)).collect())
    }

    /// Whether it is less than `bound`, which fits its bits.
    pub fn is_below(&self, bdd: &mut Bdd, bound: u64) -> Result<Node, TooComplex> {
        self.0.iter().enumerate().try_fold(Node::FALSE, |below, (place, &bit)| match (bound >> place) & 1 {
            1 => bdd.ite(bit, below, Node::TRUE),
            _ => bdd.minus(below, bit),
        })
    }

    /// Whether it is `value`.
    pub fn is(&self, bdd: &mut Bdd, value: u64) -> Result<Node, TooComplex> {
        self.0.iter().zip(self.constant(value).0).try_fold(Node::TRUE, |same, (&bit, wanted)| {
            let agrees = bdd.equivalent(bit, wanted)?;
            bdd.and(same, agrees)
        })
    }

    /// One more, but no more than `cap`.
    pub fn successor(&self, bdd: &mut Bdd, cap: u64) -> Result<Self, TooComplex> {
        let (mut carry, mut bits) = (Node::TRUE, Vec::new());
        for &bit in &self.0 {
            let flipped = bdd.not(bit)?;
            bits.push(bdd.ite(carry, flipped, bit)?);
            carry = bdd.and(carry, bit)?;
        }
        let has_room = self.is_below(bdd, cap)?;
        Self(bits).where_else(bdd, has_room, &self.constant(cap))
    }

    /// This where `condition` holds, and `other` elsewhere.
    pub fn where_else(&self, bdd: &mut Bdd, condition: Node, other: &Self) -> Result<Self, TooComplex> {
        let bits = self.0.iter().zip(&other.0).map(|(&this, &other)| bdd.ite(condition, this, other));
        bits.collect::<Result<_, _>>().map(Self)
    }
}
