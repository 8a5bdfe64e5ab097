//! Bit sets of ids, and partial assignments of truth values to ids.
//!
//! A round uses dozens of these operations. They are spelt out word by word and always inlined, since the explorer is
//! compiled for size, which neither unrolls nor inlines.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::{BitAnd, BitOr, Sub};

use serde::{Deserialize, Serialize};

use crate::Id;

/// The most propositions in a system, and the most variables in one automaton.
pub const MAX_VARIABLES: usize = 256;

const WORDS: usize = MAX_VARIABLES / 64;

/// A set of ids below [`MAX_VARIABLES`], cheap to copy.
#[derive(Clone, Copy, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "Vec<u8>", from = "Vec<u8>", bound = "K: Id")]
pub struct IdSet<K> {
    words: [u64; WORDS],
    kind: PhantomData<K>,
}

impl<K: Id> IdSet<K> {
    /// Whether `id` is a member.
    pub fn contains(&self, id: K) -> bool {
        let word = self.words.get(id.index() / 64);
        word.is_some_and(|word| word >> (id.index() % 64) & 1 == 1)
    }

    /// Adds or removes `id`, which must be below [`MAX_VARIABLES`].
    pub fn set(&mut self, id: K, member: bool) {
        let (word, bit) = (&mut self.words[id.index() / 64], id.index() % 64);
        *word = *word & !(1 << bit) | u64::from(member) << bit;
    }

    /// `id` alone if it is a `member`. With no computed index, a set that is built from these stays in registers.
    #[inline]
    pub(crate) fn single(id: K, member: bool) -> Self {
        let bit = u64::from(member) << (id.index() % 64);
        Self { words: std::array::from_fn(|word| if word == id.index() / 64 { bit } else { 0 }), kind: PhantomData }
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Whether every member is below `limit`, which is under 64.
    pub(crate) fn is_below(&self, limit: u32) -> bool {
        let [a, b, c, d] = self.words;
        a >> limit | b | c | d == 0
    }

    /// The members below 64, a bit for each.
    pub(crate) fn first_word(&self) -> u64 {
        self.words[0]
    }

    /// The ids whose bits are set in `word`.
    pub(crate) fn of_word(word: u64) -> Self {
        Self { words: [word, 0, 0, 0], kind: PhantomData }
    }

    /// The members, smallest first.
    pub fn iter(&self) -> impl Iterator<Item = K> + use<K> {
        let (mut words, mut at) = (self.words, 0);
        std::iter::from_fn(move || {
            while *words.get(at)? == 0 {
                at += 1;
            }
            let bit = words[at].trailing_zeros() as usize;
            words[at] &= words[at] - 1;
            Some(K::new(at * 64 + bit))
        })
    }

    fn zip(self, other: Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        let ([a, b, c, d], [e, f, g, h]) = (self.words, other.words);
        Self { words: [combine(a, e), combine(b, f), combine(c, g), combine(d, h)], ..self }
    }
}

impl<K> Default for IdSet<K> {
    fn default() -> Self {
        Self { words: [0; WORDS], kind: PhantomData }
    }
}

impl<K> PartialEq for IdSet<K> {
    fn eq(&self, other: &Self) -> bool {
        let ([a, b, c, d], [e, f, g, h]) = (self.words, other.words);
        (a ^ e) | (b ^ f) | (c ^ g) | (d ^ h) == 0
    }
}

impl<K> Hash for IdSet<K> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let [a, b, c, d] = self.words;
        hasher.write_u64(a ^ b.rotate_left(17) ^ c.rotate_left(34) ^ d.rotate_left(51));
    }
}

impl<K: Id> BitOr for IdSet<K> {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        self.zip(other, |a, b| a | b)
    }
}

impl<K: Id> BitAnd for IdSet<K> {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        self.zip(other, |a, b| a & b)
    }
}

impl<K: Id> Sub for IdSet<K> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }
}

impl<K: Id> FromIterator<K> for IdSet<K> {
    fn from_iter<I: IntoIterator<Item = K>>(ids: I) -> Self {
        let mut set = Self::default();
        ids.into_iter().for_each(|id| set.set(id, true));
        set
    }
}

impl<K: Id> From<Vec<u8>> for IdSet<K> {
    fn from(indices: Vec<u8>) -> Self {
        indices.into_iter().map(|index| K::new(index.into())).collect()
    }
}

impl<K: Id> From<IdSet<K>> for Vec<u8> {
    fn from(set: IdSet<K>) -> Self {
        set.iter().map(|id| id.index() as u8).collect()
    }
}

impl<K: Id> fmt::Debug for IdSet<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter().map(Id::index)).finish()
    }
}

/// Truth values for some ids; the others are unknown.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(bound = "K: Id")]
pub struct Valuation<K> {
    #[serde(rename = "true")]
    holds: IdSet<K>,
    #[serde(rename = "false")]
    fails: IdSet<K>,
}

impl<K: Id> Valuation<K> {
    /// The value of `id`, if it is known.
    pub fn get(&self, id: K) -> Option<bool> {
        let holds = self.holds.contains(id);
        (holds || self.fails.contains(id)).then_some(holds)
    }

    /// Gives `id` a value, or makes it unknown.
    pub fn set(&mut self, id: K, value: Option<bool>) {
        self.holds.set(id, value == Some(true));
        self.fails.set(id, value == Some(false));
    }

    /// The value of `id` alone.
    #[inline]
    pub(crate) fn single(id: K, value: bool) -> Self {
        Self { holds: IdSet::single(id, value), fails: IdSet::single(id, !value) }
    }

    /// Gives a value to `id`, which has none.
    pub(crate) fn insert(&mut self, id: K, value: bool) {
        if value { &mut self.holds } else { &mut self.fails }.set(id, true);
    }

    /// The ids that have a value.
    pub fn known(&self) -> IdSet<K> {
        self.holds | self.fails
    }

    /// The ids that are true, and those that are false.
    pub(crate) fn sides(&self) -> [IdSet<K>; 2] {
        [self.holds, self.fails]
    }

    /// The reverse of [`Self::sides`].
    pub(crate) fn of_sides([holds, fails]: [IdSet<K>; 2]) -> Self {
        Self { holds, fails }
    }

    /// The values of `ids` alone.
    pub fn only(&self, ids: IdSet<K>) -> Self {
        Self { holds: self.holds & ids, fails: self.fails & ids }
    }

    /// All that either knows. Where they disagree true wins, so that the order never matters.
    pub fn merged(&self, other: &Self) -> Self {
        let holds = self.holds | other.holds;
        Self { holds, fails: (self.fails | other.fails) - holds }
    }

    /// The known values, by id.
    pub fn iter(&self) -> impl Iterator<Item = (K, bool)> + use<K> {
        let holds = self.holds;
        self.known().iter().map(move |id| (id, holds.contains(id)))
    }
}

impl<K> Default for Valuation<K> {
    fn default() -> Self {
        Self { holds: IdSet::default(), fails: IdSet::default() }
    }
}

impl<K: Id> FromIterator<(K, bool)> for Valuation<K> {
    fn from_iter<I: IntoIterator<Item = (K, bool)>>(values: I) -> Self {
        let mut valuation = Self::default();
        values.into_iter().for_each(|(id, value)| valuation.set(id, Some(value)));
        valuation
    }
}

impl<K: Id> fmt::Debug for Valuation<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter().map(|(id, value)| (id.index(), value))).finish()
    }
}
