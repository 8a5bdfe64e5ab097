//! Handing the user a file.

use gloo_timers::callback::Timeout;
use js_sys::Array;
use leptos::prelude::document;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    Blob, BlobPropertyBag, CanvasRenderingContext2d, HtmlAnchorElement, HtmlCanvasElement, HtmlImageElement, Url,
};

const NAME_CHARACTERS: usize = 80;
/// The browser reads a blob some time after the click.
const BLOB_MILLISECONDS: u32 = 60_000;
const PNG_SCALE: f64 = 3.0;
/// What a canvas may have in every browser.
const PNG_MAX_SIDE: f64 = 4096.0;

/// Saves `text` in a file named after `title`.
pub fn download(title: &str, extension: &str, text: &str) {
    download_parts(title, extension, &Array::of1(&text.into()));
}

/// Saves strings and blobs, one after the other, in a file named after `title`.
pub fn download_parts(title: &str, extension: &str, parts: &Array) {
    if let Ok(url) = blob_url(parts, "application/octet-stream") {
        download_url(title, extension, &url);
    }
}

fn blob_url(parts: &Array, media_type: &str) -> Result<String, JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    let blob = Blob::new_with_str_sequence_and_options(parts, &options)?;
    let url = Url::create_object_url_with_blob(&blob)?;
    let expiring = url.clone();
    Timeout::new(BLOB_MILLISECONDS, move || _ = Url::revoke_object_url(&expiring)).forget();
    Ok(url)
}

fn download_url(title: &str, extension: &str, url: &str) {
    let words: Vec<_> = title.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let stem: String = words.join("-").chars().take(NAME_CHARACTERS).collect();
    if let Ok(anchor) = document().create_element("a").map(JsCast::unchecked_into::<HtmlAnchorElement>) {
        anchor.set_href(url);
        anchor.set_download(&format!("{}.{extension}", if stem.is_empty() { "scenario" } else { &stem }));
        anchor.click();
    }
}

/// Saves the picture `svg` as a PNG that is sharp in print.
pub async fn download_png(title: &str, svg: &str) -> Result<(), JsValue> {
    let image = HtmlImageElement::new()?;
    image.set_src(&blob_url(&Array::of1(&svg.into()), "image/svg+xml")?);
    JsFuture::from(image.decode()).await?;
    let (width, height) = (f64::from(image.natural_width()), f64::from(image.natural_height()));
    let scale = PNG_SCALE.min(PNG_MAX_SIDE / width.max(height));
    let (width, height) = (width * scale, height * scale);
    let canvas: HtmlCanvasElement = document().create_element("canvas")?.unchecked_into();
    canvas.set_width(width as u32);
    canvas.set_height(height as u32);
    let context: CanvasRenderingContext2d = canvas.get_context("2d")?.ok_or(JsValue::NULL)?.unchecked_into();
    context.set_fill_style_str("white");
    context.fill_rect(0.0, 0.0, width, height);
    context.draw_image_with_html_image_element_and_dw_and_dh(&image, 0.0, 0.0, width, height)?;
    download_url(title, "png", &canvas.to_data_url()?);
    Ok(())
}
