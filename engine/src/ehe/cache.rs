//! Results that are worked out once, and then found under a short key.

use std::cell::{Cell, RefCell};
use std::hash::Hash;
use std::ops::Deref;
use std::rc::{Rc, Weak};
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Past this many results a cache starts afresh, so that memory stays flat on any trace.
const CAPACITY: usize = 1 << 13;
/// The same for links, which are searched one by one.
const MOST_LINKS: usize = 16;

/// A value with a number that no other has, which stands for it in keys. Equal values usually share a number, but
/// not always, so no result may depend on that.
#[derive(Debug)]
pub(super) struct Shared<T>(Rc<(u64, T)>);

impl<T> Shared<T> {
    pub fn new(value: T) -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        Self(Rc::new((COUNT.fetch_add(1, Ordering::Relaxed), value)))
    }

    pub fn number(&self) -> u64 {
        self.0.0
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0.1
    }
}

impl<T: PartialEq> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        self.number() == other.number() || **self == **other
    }
}

#[derive(Debug)]
pub(super) struct Cache<K, T> {
    results: RefCell<FxHashMap<K, Shared<T>>>,
    /// The sum of their weights.
    weight: Cell<usize>,
    capacity: usize,
}

impl<K, T> Default for Cache<K, T> {
    fn default() -> Self {
        Self::larger_by(0)
    }
}

impl<K, T> Cache<K, T> {
    /// A cache with room for `more` results than the usual.
    pub fn larger_by(more: usize) -> Self {
        Self { results: RefCell::default(), weight: Cell::new(0), capacity: CAPACITY + more }
    }

    #[cfg(test)]
    pub fn len(&self) -> usize {
        self.results.borrow().len()
    }
}

impl<K: Hash + Eq + Clone, T> Cache<K, T> {
    #[inline]
    pub fn get(&self, key: &K, work_out: impl FnOnce() -> Shared<T>) -> Shared<T> {
        self.get_weighing(key, 1, work_out)
    }

    /// Like [`Self::get`], for an entry that takes the room of `weight` usual ones.
    pub fn get_weighing(&self, key: &K, weight: usize, work_out: impl FnOnce() -> Shared<T>) -> Shared<T> {
        let known = self.results.borrow().get(key).cloned();
        known.unwrap_or_else(|| self.add(key, weight, work_out))
    }

    #[cold]
    fn add(&self, key: &K, weight: usize, work_out: impl FnOnce() -> Shared<T>) -> Shared<T> {
        let result = work_out();
        let mut results = self.results.borrow_mut();
        if self.weight.get() >= self.capacity {
            results.clear();
            self.weight.set(0);
        }
        self.weight.set(self.weight.get() + weight);
        results.insert(key.clone(), result.clone());
        result
    }
}

impl<T: Hash + Eq + Clone> Cache<T, T> {
    /// The shared copy of `value`.
    pub fn intern(&self, value: &T) -> Shared<T> {
        self.get(value, || Shared::new(value.clone()))
    }
}

/// A few results that follow from one value, each by the number of another. They take no hashing to find.
///
/// Some [`Cache`] owns them: links form cycles, and must keep nothing alive.
#[derive(Debug)]
pub(super) struct Links<T>(RefCell<SmallVec<[Link<T>; 2]>>);

type Link<T> = (u64, Weak<(u64, T)>);

impl<T> Default for Links<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T> Links<T> {
    pub fn get(&self, number: u64, work_out: impl FnOnce() -> Shared<T>) -> Shared<T> {
        let known = self.0.borrow().iter().find(|link| link.0 == number).and_then(|link| link.1.upgrade());
        known.map_or_else(|| self.add(number, work_out), Shared)
    }

    #[cold]
    fn add(&self, number: u64, work_out: impl FnOnce() -> Shared<T>) -> Shared<T> {
        let result = work_out();
        let mut links = self.0.borrow_mut();
        let is_full = links.len() >= MOST_LINKS;
        links.retain(|link| !is_full && link.0 != number);
        links.push((number, Rc::downgrade(&result.0)));
        result
    }
}
