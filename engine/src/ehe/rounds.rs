//! A queue with an item for each of some consecutive rounds.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::model::Round;

const CHUNK: usize = 64;

/// Items for the rounds after `start`. Clones share their chunks until one writes, so a checkpoint
/// of a monitor that has waited for a very long time stays cheap.
#[derive(Clone, Debug)]
pub(super) struct Rounds<T> {
    start: Round,
    len: usize,
    /// How many items of the first chunk have been dropped.
    skipped: usize,
    chunks: VecDeque<Rc<Vec<T>>>,
}

impl<T: Clone> Rounds<T> {
    pub fn after(start: Round) -> Self {
        Self { start, len: 0, skipped: 0, chunks: VecDeque::new() }
    }

    /// The round before the first item.
    pub fn start(&self) -> Round {
        self.start
    }

    /// The round of the last item, or the start if there is none.
    pub fn end(&self) -> Round {
        self.start + self.len as u64
    }

    pub fn len(&self) -> usize {
        self.len
    }

    fn position(&self, round: Round) -> Option<(usize, usize)> {
        (self.start < round && round <= self.end()).then(|| {
            let position = self.skipped + round.since(self.start) as usize - 1;
            (position / CHUNK, position % CHUNK)
        })
    }

    pub fn get(&self, round: Round) -> Option<&T> {
        self.position(round).map(|(chunk, item)| &self.chunks[chunk][item])
    }

    pub fn get_mut(&mut self, round: Round) -> Option<&mut T> {
        self.position(round).map(|(chunk, item)| &mut Rc::make_mut(&mut self.chunks[chunk])[item])
    }

    pub fn first(&self) -> Option<&T> {
        self.get(self.start.next())
    }

    pub fn push(&mut self, item: T) {
        match self.chunks.back_mut().filter(|chunk| chunk.len() < CHUNK) {
            Some(chunk) => Rc::make_mut(chunk).push(item),
            None => {
                let mut chunk = Vec::with_capacity(8);
                chunk.push(item);
                self.chunks.push_back(Rc::new(chunk));
            }
        }
        self.len += 1;
    }

    /// Drops the items up to `round` included, which becomes the start.
    pub fn drop_through(&mut self, round: Round) {
        let dropped = round.since(self.start).min(self.len as u64) as usize;
        self.start = self.start.max(round);
        self.len -= dropped;
        self.skipped += dropped;
        while self.skipped >= CHUNK {
            self.chunks.pop_front();
            self.skipped -= CHUNK;
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Round, &T)> {
        self.start.next().through(self.end()).filter_map(|round| Some((round, self.get(round)?)))
    }
}
