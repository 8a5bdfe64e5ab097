//! Something that the user chose in a view. It is part of the state, so a reload and a link keep it.

use leptos::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Session;

/// A value that belongs to the open document. It may come from a link, so it may fit nothing: check it before use.
pub struct Choice<T: Send + Sync + 'static> {
    pub value: Memo<T>,
    key: &'static str,
    default: fn() -> T,
    session: Session,
}

impl<T: Send + Sync> Clone for Choice<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Send + Sync> Copy for Choice<T> {}

impl<T: Clone + PartialEq + Serialize + DeserializeOwned + Send + Sync> Choice<T> {
    /// Links hold `key`, so it must never change.
    pub fn new(key: &'static str, default: fn() -> T) -> Self {
        let session = Session::current();
        let stored = session.select(move |state| state.position.choices.get(key).cloned());
        let read = move |_: Option<&T>| stored.get().and_then(|it| T::deserialize(it).ok()).unwrap_or_else(default);
        Self { value: Memo::new(read), key, default, session }
    }

    /// Reading it is reactive.
    pub fn get(self) -> T {
        self.value.get()
    }

    pub fn set(self, value: T) {
        self.session.update(|state| match serde_json::to_value(&value) {
            Ok(stored) if value != (self.default)() => drop(state.position.choices.insert(self.key.to_owned(), stored)),
            _ => drop(state.position.choices.remove(self.key)),
        });
    }
}
