//! Reading links and saved work, which may come before a first step, and must not wait for the whole annex.

use horae_engine::formats::{FormatError, Permalink, PermalinkError, read_scenario};
use horae_engine::model::Scenario;
use leptos::prelude::*;
use wasm_split_helpers::{SplitLoaderError, wasm_split};

use super::Part;

pub struct Reader {
    pub scenario: fn(&[u8]) -> Result<Scenario, FormatError>,
    pub link: fn(&str) -> Option<Result<Permalink, PermalinkError>>,
}

impl Reader {
    /// For code that is in the annex.
    pub const ANNEXED: &Self = &Self { scenario: |bytes| read_scenario(bytes), link: Permalink::from_fragment };
}

#[wasm_split(reader, fallible)]
fn download() -> Result<&'static Reader, SplitLoaderError> {
    Ok(Reader::ANNEXED)
}

thread_local! {
    static LOADED: ArcRwSignal<Option<&'static Reader>> = ArcRwSignal::new(None);
}

pub static READER: Part<Reader> = Part { download: || Box::pin(async { download().await.ok() }), loaded: &LOADED };
