//! The code that a first step does not need, which is downloaded when it is wanted.
//!
//! A part is a table of functions, and the build moves out of the main module whatever is reached only through such a
//! table. So the rest of the page must call them through it: one direct call brings a whole view back into the first
//! load, which `cargo xtask bench load` shows.

mod annex;
mod reader;

use std::pin::Pin;
use std::thread::LocalKey;

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::notices::{Notice, NoticeBoard};
pub use annex::ANNEX;
pub use reader::{READER, Reader};

const FAILURE: &str = "This part of Horae could not be downloaded.";

type Download<T> = Pin<Box<dyn Future<Output = Option<&'static T>>>>;

pub struct Part<T: 'static> {
    download: fn() -> Download<T>,
    loaded: &'static LocalKey<ArcRwSignal<Option<&'static T>>>,
}

impl<T: Sync> Part<T> {
    /// None if the download fails. The next call tries again.
    pub async fn load(&self) -> Option<&'static T> {
        let table = (self.download)().await?;
        self.loaded.with(|loaded| loaded.maybe_update(|loaded| loaded.replace(table).is_none()));
        Some(table)
    }

    /// Starts the download, for a user who is likely to need it.
    pub fn prefetch(&'static self) {
        spawn_local(async { _ = self.load().await });
    }

    /// Does `action` at once if the part is here, or else when it has come.
    pub fn with(&'static self, notices: NoticeBoard, action: impl FnOnce(&'static T) + 'static) {
        self.with_boxed(notices, Box::new(action));
    }

    fn with_boxed(&'static self, notices: NoticeBoard, action: Box<dyn FnOnce(&'static T)>) {
        match self.loaded.with(|loaded| loaded.get_untracked()) {
            Some(table) => action(table),
            None => spawn_local(async move {
                match self.load().await {
                    Some(table) => untrack(|| action(table)),
                    None => notices.post(Notice::alert(FAILURE, "Check the connection, and try again.")),
                }
            }),
        }
    }

    /// A view that the part draws. Until that has come, a word that it is on its way.
    pub fn view(&'static self, content: impl Fn(&T) -> AnyView + Send + 'static) -> AnyView {
        self.view_boxed(Box::new(content))
    }

    fn view_boxed(&'static self, content: Box<dyn Fn(&T) -> AnyView + Send>) -> AnyView {
        let view = move || match self.loaded.with(|loaded| loaded.get()) {
            Some(table) => untrack(|| content(table)),
            None => self.waiting(),
        };
        view.into_any()
    }

    fn waiting(&'static self) -> AnyView {
        let failed = RwSignal::new(false);
        let attempt = move || {
            failed.set(false);
            spawn_local(async move { _ = failed.try_set(self.load().await.is_none()) });
        };
        attempt();
        let word = move || match failed.get() {
            false => view! { <i class="spinner" /> "Loading…" }.into_any(),
            true => view! { {FAILURE} <button class="button small" on:click=move |_| attempt()>"Try again"</button> }
                .into_any(),
        };
        view! { <p class="part-waiting" role="status">{word}</p> }.into_any()
    }
}
