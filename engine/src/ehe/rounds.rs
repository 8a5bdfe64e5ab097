//! A queue with an item for each of some consecutive rounds.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::model::Round;

const CHUNK: usize = 64;

/// Dropped items stay until there are this many, which spares moving the others every round.
const MOST_DROPPED: u64 = 16;

/// Items for the rounds after `start`.
///
/// The recent ones, which a round works on, are held directly. Older ones are in chunks that clones share until one
/// writes, so a checkpoint of a monitor that has waited for a very long time stays cheap. A chunk that equals the one before it
/// is shared too, so waiting through equal rounds takes a pointer for each chunk.
#[derive(Clone, Debug)]
pub(super) struct Rounds<T> {
    /// The oldest items that are held may be of this round or before it: they have been dropped.
    start: Round,
    /// They end with the round `split`.
    chunks: VecDeque<Rc<[T]>>,
    split: Round,
    recent: Vec<T>,
}

impl<T: Clone + PartialEq> Rounds<T> {
    pub fn after(start: Round) -> Self {
        Self { start, chunks: VecDeque::new(), split: start, recent: Vec::new() }
    }

    /// The round before the first item.
    pub fn start(&self) -> Round {
        self.start
    }

    /// The round of the last item, or the start if there is none.
    pub fn end(&self) -> Round {
        Round(self.split.0 + self.recent.len() as u64)
    }

    pub fn len(&self) -> usize {
        (self.end().0 - self.start.0) as usize
    }

    /// Where the item of `round` is among the recent ones. For an older round it wraps around, out of their bounds.
    fn place(&self, round: Round) -> usize {
        usize::try_from(round.0.wrapping_sub(self.split.0).wrapping_sub(1)).unwrap_or(usize::MAX)
    }

    pub fn get(&self, round: Round) -> Option<&T> {
        match self.recent.get(self.place(round)) {
            _ if round <= self.start => None,
            None if round <= self.split => Some(self.shared(round)),
            recent => recent,
        }
    }

    pub fn get_mut(&mut self, round: Round) -> Option<&mut T> {
        match self.place(round) {
            _ if round <= self.start => None,
            place if place < self.recent.len() => Some(&mut self.recent[place]),
            _ => (round <= self.split).then(|| self.unshared(round)),
        }
    }

    /// The chunk that has the item of `round`, and its place there.
    fn place_in_chunks(&self, round: Round) -> (usize, usize) {
        let position = self.chunks.len() * CHUNK - 1 - self.split.since(round) as usize;
        (position / CHUNK, position % CHUNK)
    }

    #[cold]
    fn shared(&self, round: Round) -> &T {
        let (chunk, place) = self.place_in_chunks(round);
        &self.chunks[chunk][place]
    }

    #[cold]
    fn unshared(&mut self, round: Round) -> &mut T {
        let (chunk, place) = self.place_in_chunks(round);
        // News that comes late goes through the chunks in order, and is done with the one before.
        if place == 0 && chunk > 0 {
            self.share_if_repeated(chunk - 1);
        }
        &mut Rc::make_mut(&mut self.chunks[chunk])[place]
    }

    pub fn first(&self) -> Option<&T> {
        self.get(self.start.next())
    }

    /// There are chunks only while there are recent items.
    pub fn last(&self) -> Option<&T> {
        self.recent.last().filter(|_| self.end() > self.start)
    }

    pub fn push(&mut self, item: T) {
        if self.recent.len() == 2 * CHUNK {
            self.share_a_chunk();
        }
        self.recent.push(item);
    }

    #[cold]
    fn share_a_chunk(&mut self) {
        self.chunks.push_back(self.recent.drain(..CHUNK).collect());
        self.split = self.split + CHUNK as u64;
        self.share_if_repeated(self.chunks.len() - 1);
    }

    fn share_if_repeated(&mut self, chunk: usize) {
        if chunk > 0 && self.chunks[chunk - 1] == self.chunks[chunk] {
            self.chunks[chunk] = self.chunks[chunk - 1].clone();
        }
    }

    /// Drops the items up to `round` included, which becomes the start.
    pub fn drop_through(&mut self, round: Round) {
        if round <= self.start {
            return;
        }
        self.start = round;
        if round >= self.end() && self.chunks.is_empty() {
            self.recent.clear();
            self.split = round;
        } else if round >= self.split + MOST_DROPPED || !self.chunks.is_empty() {
            self.free_dropped();
        }
    }

    #[cold]
    fn free_dropped(&mut self) {
        self.recent.drain(..self.start.since(self.split).min(self.recent.len() as u64) as usize);
        self.split = self.split.max(self.start);
        let needed = (self.split.since(self.start) as usize).div_ceil(CHUNK);
        self.chunks.drain(..self.chunks.len() - needed);
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Round, &T)> {
        self.start.next().through(self.end()).filter_map(|round| Some((round, self.get(round)?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_items_are_stored_once_even_if_each_is_rewritten_long_after() {
        for lag in [0, 1, 500] {
            let mut rounds = Rounds::after(Round::START);
            for round in Round(1).through(Round(10_000)) {
                rounds.push(false);
                rounds.get_mut(round - lag).into_iter().for_each(|item| *item = true);
            }
            assert!(rounds.iter().all(|(round, &item)| item == (round.0 + lag <= 10_000)));
            let mut stored = Vec::from_iter(&rounds.chunks);
            stored.dedup_by(|a, b| Rc::ptr_eq(a, b));
            assert!(stored.len() <= 4, "{} chunks with a lag of {lag}", stored.len());
        }
    }

    #[test]
    fn items_keep_their_rounds_as_they_grow_old_and_a_clone_keeps_its_own() {
        let mut rounds = Rounds::after(Round(5));
        (6..=1000).for_each(|round| rounds.push(round));
        let clone = rounds.clone();
        *rounds.get_mut(Round(990)).unwrap() = 0;
        *rounds.get_mut(Round(100)).unwrap() = 0;
        assert!(clone.iter().map(|(round, &item)| (round.0, item)).eq((6..=1000).zip(6..=1000)));
        for start in [5, 70, 99, 900, 989] {
            rounds.drop_through(Round(start));
            let expected = (start + 1..=1000).map(|round| if [100, 990].contains(&round) { 0 } else { round });
            assert!(rounds.iter().map(|(_, &item)| item).eq(expected), "after {start}");
            assert_eq!((rounds.get(Round(start)), rounds.last()), (None, Some(&1000)));
        }
        for start in [990, 1000] {
            rounds.drop_through(Round(start));
            assert_eq!((rounds.len() as u64, rounds.last().is_some()), (1000 - start, start < 1000));
        }
        rounds.drop_through(Round(2000));
        assert_eq!((rounds.end(), rounds.first(), rounds.chunks.len()), (Round(2000), None, 0));
    }
}
