//! Assembles the static site: `index.html`, `horae.js`, `horae.wasm`, `horae.css` and the
//! rest of `public/`; and `horae.html`, which holds them all.

mod single_file;

use std::{
    fs,
    hash::{DefaultHasher, Hasher},
    path::{self, Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};

use crate::{
    cache,
    compiler::{Compiler, TARGET, TARGET_FOLDER},
    process::{self, Run, announce},
    tools,
};

const SCRIPT: &str = "horae.js";
const MODULE: &str = "horae.wasm";
const STYLESHEET: &str = "horae.css";
const ICON: &str = "icon.svg";

/// What wasm-bindgen writes.
const BOUND_SCRIPT: &str = "horae_app.js";
const BOUND_MODULE: &str = "horae_app_bg.wasm";

#[derive(Clone, Copy, PartialEq)]
pub enum Profile {
    Development,
    Release,
}

/// Builds the site and returns its folder.
pub fn build(profile: Profile) -> Result<PathBuf> {
    let (bindings, destination) = match profile {
        Profile::Development => (compile_quickly()?, "target/site"),
        Profile::Release => (compile_optimized()?, "dist"),
    };
    cache::replace_folder(Path::new(destination), |site| {
        copy_public(site)?;
        fs::rename(bindings.join(BOUND_MODULE), site.join(MODULE))?;
        fs::write(site.join(SCRIPT), script(&bindings)?)?;
        fs::write(site.join(STYLESHEET), stylesheet()?)?;
        let mut page = read(Path::new("index.html"))?;
        fs::write(site.join("horae.html"), single_file::inline(&page, site)?)?;
        if profile == Profile::Release {
            page = with_versioned_links(page, site)?;
        }
        Ok(fs::write(site.join("index.html"), page)?)
    })?;
    announce(&format!("The site is in {destination}/"));
    Ok(destination.into())
}

/// Calls cargo and wasm-bindgen directly, which spares each rebuild the checks of wasm-pack.
fn compile_quickly() -> Result<PathBuf> {
    let compiler = Compiler::ensure()?;
    compiler
        .configure(process::cargo())?
        .args(["build", "--package", "horae-app", "--profile", "wasm-dev"])
        .args(["--target", TARGET])
        .run()?;
    let output = Path::new(TARGET_FOLDER).join(TARGET).join("wasm-dev");
    let bindings = output.join("bindings");
    Command::new(tools::wasm_bindgen()?)
        .args(["--target", "no-modules", "--no-typescript", "--no-demangle"])
        .arg("--out-dir")
        .args([&bindings, &output.join("horae_app.wasm")])
        .run()?;
    Ok(bindings)
}

fn compile_optimized() -> Result<PathBuf> {
    let compiler = Compiler::ensure()?;
    let tool_folder = tools::wasm_bindgen()?.with_file_name("");
    let mut wasm_pack = compiler.configure(Command::new(tools::wasm_pack()?))?;
    let mut wasm_opt = tools::node_tool("binaryen/bin/wasm-opt")?;
    let bindings = path::absolute(TARGET_FOLDER)?.join("release-bindings");

    announce("Compiling the explorer");
    process::prepend_to_path(&mut wasm_pack, tool_folder)?;
    wasm_pack
        .args(["--quiet", "build", "app", "--profile", "wasm-release"])
        .args(["--mode", "no-install", "--target", "no-modules"])
        .args(["--no-opt", "--no-pack", "--no-typescript", "--out-dir"])
        .arg(&bindings)
        .run()?;

    announce("Optimizing the module");
    let module = bindings.join(BOUND_MODULE);
    wasm_opt.arg(&module).args(["-Os", "-o"]).arg(&module).run()?;
    Ok(bindings)
}

/// The bindings become a function, so that `boot.js` can hand their source to a worker.
fn script(bindings: &Path) -> Result<String> {
    let bindings = read(&bindings.join(BOUND_SCRIPT))?;
    let boot = read(Path::new("app/boot.js"))?;
    Ok(format!(
        "(() => {{\n\"use strict\";\n\
         function createBindings() {{\n{bindings}\nreturn wasm_bindgen;\n}}\n\
         {boot}}})();\n"
    ))
}

/// The shared styles, then those of the components, each in path order.
fn stylesheet() -> Result<String> {
    let mut stylesheet = String::new();
    for folder in ["public/styles", "app/src"] {
        for file in files_under(Path::new(folder))? {
            if is_stylesheet(&file) {
                stylesheet += &read(&file)?;
                stylesheet.push('\n');
            }
        }
    }
    Ok(stylesheet)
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
    if folder.is_dir() {
        for entry in fs::read_dir(folder)? {
            match entry?.path() {
                path if path.is_dir() => files.extend(files_under(&path)?),
                path => files.push(path),
            }
        }
    }
    files.sort();
    Ok(files)
}

fn read(file: &Path) -> Result<String> {
    fs::read_to_string(file).with_context(|| format!("cannot read {}", file.display()))
}
