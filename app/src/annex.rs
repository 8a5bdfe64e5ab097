//! The code that the first step does not need, which is downloaded apart.
//!
//! The build moves into `annex.wasm` whatever is reached only through the [`Annex`]. So code outside it must name the
//! other views through these fields alone: one direct call brings a whole view back into the first load.

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_split_helpers::{SplitLoaderError, wasm_split};

use crate::notices::{Notice, NoticeBoard};
use crate::{analyze, compare, edit, files, learn, run, worker};

const FAILURE: &str = "This part of Horae could not be downloaded.";

pub struct Annex {
    pub edit: fn() -> AnyView,
    pub analyze: fn() -> AnyView,
    pub compare: fn() -> AnyView,
    pub why: fn() -> AnyView,
    pub export: fn(files::Exporter) -> AnyView,
    pub import: fn(files::Importer, Vec<web_sys::File>),
    pub lessons: fn(learn::Course) -> AnyView,
    pub conduct: fn(learn::Course, learn::Cue),
    pub jobs: fn(&str) -> Option<worker::Performer>,
}

#[wasm_split(annex, fallible)]
fn download() -> Result<&'static Annex, SplitLoaderError> {
    Ok(&Annex {
        edit: || edit::EditView().into_any(),
        analyze: || analyze::AnalyzeView().into_any(),
        compare: || compare::CompareView().into_any(),
        why: || run::WhyPanel().into_any(),
        export: files::Exporter::contents,
        import: files::Importer::read,
        lessons: learn::Course::panel,
        conduct: learn::Course::conduct,
        jobs: worker::annexed_job,
    })
}

thread_local! {
    static LOADED: ArcRwSignal<Option<&'static Annex>> = ArcRwSignal::new(None);
}

/// None if the download fails. The next call tries again.
pub async fn load() -> Option<&'static Annex> {
    let annex = download().await.ok()?;
    LOADED.with(|loaded| loaded.maybe_update(|loaded| loaded.replace(annex).is_none()));
    Some(annex)
}

/// Starts the download, if it has not started, for a user who is likely to need it.
pub fn prefetch() {
    spawn_local(async { _ = load().await });
}

/// Does `action` at once if the annex is here, or else when it has come.
pub fn with(notices: NoticeBoard, action: impl FnOnce(&Annex) + 'static) {
    match LOADED.with(|loaded| loaded.get_untracked()) {
        Some(annex) => action(annex),
        None => spawn_local(async move {
            match load().await {
                Some(annex) => untrack(|| action(annex)),
                None => notices.post(Notice::alert(FAILURE, "Check the connection, and try again.")),
            }
        }),
    }
}

/// A view of the annex. Until that has come, a word that it is on its way.
pub fn view(content: impl Fn(&Annex) -> AnyView + Send + 'static) -> AnyView {
    let content: Box<dyn Fn(&Annex) -> AnyView + Send> = Box::new(content);
    (move || LOADED.with(|loaded| loaded.get()).map_or_else(waiting, |annex| untrack(|| content(annex)))).into_any()
}

fn waiting() -> AnyView {
    let failed = RwSignal::new(false);
    let attempt = move || {
        failed.set(false);
        spawn_local(async move { _ = failed.try_set(load().await.is_none()) });
    };
    attempt();
    let word = move || match failed.get() {
        false => view! { <i class="spinner" /> "Loading…" }.into_any(),
        true => {
            view! { {FAILURE} <button class="button small" on:click=move |_| attempt()>"Try again"</button> }.into_any()
        }
    };
    view! { <p class="annex-waiting" role="status">{word}</p> }.into_any()
}
