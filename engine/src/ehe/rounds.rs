//! A queue with an item for each of some consecutive rounds.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::model::Round;

const CHUNK: usize = 64;

/// Items for the rounds after `start`.
///
/// The recent ones, which a round works on, are held directly. Older ones are in chunks that clones share until one
/// writes, so a checkpoint of a monitor that has waited for a very long time stays cheap.
#[derive(Clone, Debug)]
pub(super) struct Rounds<T> {
    start: Round,
    /// They end with the round `split`. The first may begin with items that have been dropped.
    chunks: VecDeque<Rc<[T]>>,
    split: Round,
    recent: VecDeque<T>,
}

impl<T: Clone> Rounds<T> {
    pub fn after(start: Round) -> Self {
        Self { start, chunks: VecDeque::new(), split: start, recent: VecDeque::new() }
    }

    /// The round before the first item.
    pub fn start(&self) -> Round {
        self.start
    }

    /// The round of the last item, or the start if there is none.
    pub fn end(&self) -> Round {
        self.split + self.recent.len() as u64
    }

    pub fn len(&self) -> usize {
        self.end().since(self.start) as usize
    }

    fn among_recent(&self, round: Round) -> Option<usize> {
        (round > self.split).then(|| usize::try_from(round.0 - self.split.0 - 1).unwrap_or(usize::MAX))
    }

    fn among_chunks(&self, round: Round) -> Option<(usize, usize)> {
        (self.start < round && round <= self.split).then(|| {
            let position = self.chunks.len() * CHUNK - 1 - self.split.since(round) as usize;
            (position / CHUNK, position % CHUNK)
        })
    }

    #[inline]
    pub fn get(&self, round: Round) -> Option<&T> {
        match self.among_recent(round) {
            Some(position) => self.recent.get(position),
            None => self.among_chunks(round).map(|(chunk, item)| &self.chunks[chunk][item]),
        }
    }

    #[inline(always)]
    pub fn get_mut(&mut self, round: Round) -> Option<&mut T> {
        match self.among_recent(round) {
            Some(position) => self.recent.get_mut(position),
            None => self.unshare(round),
        }
    }

    #[cold]
    fn unshare(&mut self, round: Round) -> Option<&mut T> {
        self.among_chunks(round).map(|(chunk, item)| &mut Rc::make_mut(&mut self.chunks[chunk])[item])
    }

    #[inline(always)]
    pub fn first(&self) -> Option<&T> {
        if self.start == self.split { self.recent.front() } else { self.get(self.start.next()) }
    }

    /// There are chunks only while there are recent items.
    pub fn last(&self) -> Option<&T> {
        self.recent.back()
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        if self.recent.len() == 2 * CHUNK {
            self.share_a_chunk();
        }
        self.recent.push_back(item);
    }

    #[cold]
    fn share_a_chunk(&mut self) {
        self.chunks.push_back(self.recent.drain(..CHUNK).collect());
        self.split = self.split + CHUNK as u64;
    }

    /// Drops the items up to `round` included, which becomes the start.
    #[inline]
    pub fn drop_through(&mut self, round: Round) {
        if round <= self.start {
            return;
        }
        for _ in 0..round.since(self.split).min(self.recent.len() as u64) {
            self.recent.pop_front();
        }
        (self.start, self.split) = (round, self.split.max(round));
        while !self.chunks.is_empty() && (self.chunks.len() - 1) * CHUNK >= self.split.since(round) as usize {
            self.chunks.pop_front();
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Round, &T)> {
        self.start.next().through(self.end()).filter_map(|round| Some((round, self.get(round)?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
        rounds.drop_through(Round(2000));
        assert_eq!((rounds.end(), rounds.first(), rounds.chunks.len()), (Round(2000), None, 0));
    }
}
