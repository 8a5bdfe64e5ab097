//! Writing signals sparingly.

use leptos::prelude::*;

/// Sets `signal`, unless it has that value already. Even an equal value would wake all that depends on it.
pub fn change<T: PartialEq + Send + Sync + 'static>(signal: RwSignal<T>, value: T) {
    signal.maybe_update(|old| std::mem::replace(old, value) != *old);
}
