//! The other views, and what the Run view shows only when it is asked to.

use leptos::prelude::*;
use wasm_split_helpers::{SplitLoaderError, wasm_split};

use super::{Part, READER};
use crate::{analyze, compare, edit, files, learn, room, run, worker};

pub struct Annex {
    pub edit: fn() -> AnyView,
    pub analyze: fn() -> AnyView,
    pub compare: fn() -> AnyView,
    pub lessons: fn(learn::Course) -> AnyView,
    pub conduct: fn(learn::Course, learn::Cue),
    pub why: fn() -> AnyView,
    pub dependencies: fn() -> AnyView,
    pub pseudocode: fn() -> AnyView,
    pub forks: fn() -> AnyView,
    pub letters: fn(RwSignal<Option<Vec<usize>>>) -> AnyView,
    pub help: fn() -> AnyView,
    pub export: fn(files::Exporter) -> AnyView,
    pub import: fn(files::Importer, Vec<web_sys::File>),
    pub jobs: fn(&str) -> Option<worker::Performer>,
}

#[wasm_split(annex, fallible)]
fn download() -> Result<&'static Annex, SplitLoaderError> {
    Ok(&Annex {
        edit: || edit::EditView().into_any(),
        analyze: || analyze::AnalyzeView().into_any(),
        compare: || compare::CompareView().into_any(),
        lessons: learn::Course::panel,
        conduct: learn::Course::conduct,
        why: || run::WhyPanel().into_any(),
        dependencies: || run::DependenciesPanel().into_any(),
        pseudocode: || run::PseudocodePanel().into_any(),
        forks: || run::ForksNotice().into_any(),
        letters: |opened| view! { <run::OpenedMessages opened /> }.into_any(),
        help: room::help::contents,
        export: files::Exporter::contents,
        import: files::Importer::read,
        jobs: worker::annexed_job,
    })
}

thread_local! {
    static LOADED: ArcRwSignal<Option<&'static Annex>> = ArcRwSignal::new(None);
}

/// The reader comes with it, so that its code never waits for that.
pub static ANNEX: Part<Annex> = Part {
    download: || Box::pin(async { download().await.ok().zip(READER.load().await).map(|(annex, _)| annex) }),
    loaded: &LOADED,
};
