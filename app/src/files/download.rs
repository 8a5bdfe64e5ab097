//! Handing the user a file.

use gloo_timers::callback::Timeout;
use horae_engine::formats::write_scenario;
use horae_engine::model::Scenario;
use js_sys::Array;
use leptos::prelude::document;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, BlobPropertyBag, HtmlAnchorElement, Url};

const NAME_CHARACTERS: usize = 80;
/// The browser reads a blob some time after the click.
const BLOB_MILLISECONDS: u32 = 60_000;

pub fn download_scenario(scenario: &Scenario) {
    download(&scenario.name, "toml", &write_scenario(scenario));
}

/// Saves `text` in a file named after `title`.
pub fn download(title: &str, extension: &str, text: &str) {
    if let Ok(url) = blob_url(text, "application/octet-stream") {
        download_url(title, extension, &url);
    }
}

pub(super) fn blob_url(text: &str, media_type: &str) -> Result<String, JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    let blob = Blob::new_with_str_sequence_and_options(&Array::of1(&text.into()), &options)?;
    let url = Url::create_object_url_with_blob(&blob)?;
    let expiring = url.clone();
    Timeout::new(BLOB_MILLISECONDS, move || _ = Url::revoke_object_url(&expiring)).forget();
    Ok(url)
}

pub(super) fn download_url(title: &str, extension: &str, url: &str) {
    let words: Vec<_> = title.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let stem: String = words.join("-").chars().take(NAME_CHARACTERS).collect();
    if let Ok(anchor) = document().create_element("a").map(JsCast::unchecked_into::<HtmlAnchorElement>) {
        anchor.set_href(url);
        anchor.set_download(&format!("{}.{extension}", if stem.is_empty() { "scenario" } else { &stem }));
        anchor.click();
    }
}
