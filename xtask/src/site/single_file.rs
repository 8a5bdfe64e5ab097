//! The whole site as one page, which works from a disk.

use std::{fs, path::Path};

use anyhow::{Context, Result, bail, ensure};
use base64::{Engine, engine::general_purpose::STANDARD};

use super::{ICON, MODULE, SCRIPT, STYLESHEET, files_under, read};

/// `page`, with everything that it needs from the folder `site` written into it.
pub fn inline(page: &str, site: &Path) -> Result<String> {
    let styles = with_inline_urls(&read(&site.join(STYLESHEET))?, site)?;
    let script = element("script", "", &read(&site.join(SCRIPT))?)?;
    let module = format!(r#"<script id="horae-module" type="text/plain">{}</script>"#, encoded(&site.join(MODULE))?);
    let replacements = [
        (format!(r#"href="{ICON}""#), format!(r#"href="{}""#, data_url(&site.join(ICON))?)),
        (format!(r#"<link rel="stylesheet" href="{STYLESHEET}" />"#), element("style", "", &styles)?),
        (format!(r#"<link id="horae-module" rel="preload" href="{MODULE}" as="fetch" crossorigin />"#), String::new()),
        // The module comes last, so that the page shows that it is loading while the browser reads it.
        (format!(r#"<script id="horae-script" src="{SCRIPT}"></script>"#), font_licences(site)? + &module + &script),
    ];
    replacements.iter().try_fold(page.to_owned(), |page, (link, content)| {
        let (before, after) = page.split_once(link).with_context(|| format!("index.html lacks {link}"))?;
        Ok([before, content, after].concat())
    })
}

fn with_inline_urls(styles: &str, site: &Path) -> Result<String> {
    let mut pieces = styles.split("url(\"");
    let mut inlined = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (url, rest) = piece.split_once('"').context("a url() of the styles is not closed")?;
        let names_a_file = !url.starts_with('#') && !url.starts_with("data:");
        let url = if names_a_file { data_url(&site.join(url))? } else { url.to_owned() };
        inlined += &format!("url(\"{url}\"{rest}");
    }
    Ok(inlined)
}

/// The fonts may be passed on only with these.
fn font_licences(site: &Path) -> Result<String> {
    let files = files_under(&site.join("fonts"))?;
    let licences = files.iter().filter(|file| file.extension().is_some_and(|ending| ending == "txt"));
    licences.map(|file| element("script", " type=\"text/plain\"", &read(file)?)).collect()
}

fn element(name: &str, attributes: &str, text: &str) -> Result<String> {
    for markup in [&format!("</{name}"), "<!--"] {
        ensure!(!text.to_ascii_lowercase().contains(markup), "a {name} that holds `{markup}` cannot be inlined");
    }
    Ok(format!("<{name}{attributes}>\n{text}</{name}>"))
}

fn data_url(file: &Path) -> Result<String> {
    let media_type = match file.extension().and_then(|ending| ending.to_str()) {
        Some("svg") => "image/svg+xml",
        Some("woff2") => "font/woff2",
        _ => bail!("the media type of {} is not known", file.display()),
    };
    Ok(format!("data:{media_type};base64,{}", encoded(file)?))
}

fn encoded(file: &Path) -> Result<String> {
    Ok(STANDARD.encode(fs::read(file).with_context(|| format!("cannot read {}", file.display()))?))
}
