//! Results that are worked out once, and then found under a short key.

use std::cell::RefCell;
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
pub(super) struct Cache<K, T>(RefCell<FxHashMap<K, Shared<T>>>);

impl<K, T> Default for Cache<K, T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<K: Hash + Eq + Clone, T> Cache<K, T> {
    pub fn get(&self, key: &K, work_out: impl FnOnce() -> Shared<T>) -> Shared<T> {
        let known = self.0.borrow().get(key).cloned();
        known.unwrap_or_else(|| self.add(key, work_out))
    }

    #[cold]
    fn add(&self, key: &K, work_out: impl FnOnce() -> Shared<T>) -> Shared<T> {
        let result = work_out();
        let mut results = self.0.borrow_mut();
        if results.len() >= CAPACITY {
            results.clear();
        }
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
