//! Assembles the static site: `index.html`, `horae.js`, `horae.wasm`, `horae.css` and the rest of `public/`;
//! and `horae.html`, which holds them all.

mod single_file;

use std::{
    fs,
    hash::{DefaultHasher, Hasher},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};

use crate::{cache, process::announce, wasm};

const SCRIPT: &str = "horae.js";
const MODULE: &str = "horae.wasm";
const STYLESHEET: &str = "horae.css";
const ICON: &str = "icon.svg";

/// Builds the site with one of Cargo's profiles, and returns its folder.
pub fn build(profile: &str) -> Result<PathBuf> {
    let packed = wasm::pack("app", profile)?;
    let destination = if profile == wasm::OPTIMIZED { "dist" } else { "target/site" };
    cache::replace_folder(Path::new(destination), |site| {
        copy_public(site)?;
        fs::rename(packed.join("horae_bg.wasm"), site.join(MODULE))?;
        fs::write(site.join(SCRIPT), script(&packed.join("horae.js"))?)?;
        fs::write(site.join(STYLESHEET), stylesheet()?)?;
        let page = read(Path::new("index.html"))?;
        fs::write(site.join("horae.html"), single_file::inline(&page, site)?)?;
        let page = if profile == wasm::OPTIMIZED { with_versioned_links(page, site)? } else { page };
        Ok(fs::write(site.join("index.html"), page)?)
    })?;
    announce(&format!("The site is in {destination}/"));
    Ok(destination.into())
}

/// The bindings become a function, so that `boot.js` can hand their source to a worker.
fn script(bindings: &Path) -> Result<String> {
    let bindings = read(bindings)?;
    let boot = read(Path::new("app/boot.js"))?;
    Ok(format!(
        "(() => {{\n\"use strict\";\n\
         function createBindings() {{\n{bindings}\nreturn wasm_bindgen;\n}}\n\
         {boot}}})();\n"
    ))
}

/// The shared styles, then those of the components, each in path order.
fn stylesheet() -> Result<String> {
    let files = [files_under(Path::new("public/styles"))?, files_under(Path::new("app/src"))?].concat();
    files.iter().filter(|file| is_stylesheet(file)).map(|file| Ok(read(file)? + "\n")).collect()
}

fn copy_public(site: &Path) -> Result<()> {
    for file in files_under(Path::new("public"))? {
        if !(file.starts_with("public/styles") && is_stylesheet(&file)) {
            let copy = site.join(file.strip_prefix("public")?);
            fs::create_dir_all(copy.with_file_name(""))?;
            fs::copy(file, copy)?;
        }
    }
    Ok(())
}

/// Keeps a browser from pairing a cached script with a newer module after the site is updated.
fn with_versioned_links(mut page: String, site: &Path) -> Result<String> {
    for file in [SCRIPT, MODULE, STYLESHEET] {
        let link = format!("\"{file}\"");
        ensure!(page.contains(&link), "index.html does not link to {link}");
        let mut hasher = DefaultHasher::new();
        hasher.write(&fs::read(site.join(file))?);
        page = page.replace(&link, &format!("\"{file}?v={:x}\"", hasher.finish()));
    }
    Ok(page)
}

fn is_stylesheet(file: &Path) -> bool {
    file.extension().is_some_and(|ending| ending == "css")
}

/// Every file at any depth, in path order.
fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        match entry?.path() {
            path if path.is_dir() => files.extend(files_under(&path)?),
            path => files.push(path),
        }
    }
    files.sort();
    Ok(files)
}

fn read(file: &Path) -> Result<String> {
    fs::read_to_string(file).with_context(|| format!("cannot read {}", file.display()))
}
