//! Results that are worked out once, and then found under a short key.

use std::cell::RefCell;
use std::hash::Hash;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashMap;

/// Past this many results a cache starts afresh, so that memory stays flat on any trace.
const CAPACITY: usize = 1 << 13;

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
    #[inline(always)]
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
