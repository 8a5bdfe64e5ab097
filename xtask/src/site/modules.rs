//! From the explorer's source to its two wasm modules: compile, split, bind, optimize.
//!
//! Splitting comes between cargo and wasm-bindgen, where wasm-pack has no hook, so both are called directly.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Result, anyhow, bail};
use wasm_split_cli_support::{Options, transform};

use super::Profile;
use crate::{
    compiler::{Compiler, TARGET, TARGET_FOLDER},
    process::{self, Run, announce},
    tools,
};

pub struct Modules {
    pub main: PathBuf,
    pub annex: PathBuf,
    /// wasm-bindgen's script for the main module.
    pub bindings: PathBuf,
}

pub fn build(profile: Profile) -> Result<Modules> {
    let name = if profile == Profile::Release { "wasm-release" } else { "wasm-dev" };
    let (compiler, wasm_bindgen) = (Compiler::ensure()?, tools::wasm_bindgen()?);
    announce("Compiling the explorer");
    compiler
        .configure(process::cargo())?
        .args(["rustc", "--package", "horae-app", "--profile", name, "--target", TARGET])
        // The splitter follows relocations.
        .args(["--", "-Clink-arg=--emit-relocs"])
        .run()?;

    let output = Path::new(TARGET_FOLDER).join(TARGET).join(name);
    let folder = output.join("modules");
    let unbound = folder.join("main.wasm");
    let annex = split(&output.join("horae_app.wasm"), &folder, &unbound)?;
    Command::new(wasm_bindgen)
        .args(["--target", "no-modules", "--no-typescript", "--no-demangle", "--keep-lld-exports", "--out-dir"])
        .args([&folder, &unbound])
        .run()?;
    let modules = Modules { main: folder.join("main_bg.wasm"), annex, bindings: folder.join("main.js") };

    if profile == Profile::Release {
        announce("Optimizing the modules");
        tools::optimize(&modules.main)?;
        tools::optimize(&modules.annex)?;
    }
    Ok(modules)
}

/// Writes the main module at `main`, and returns the path of the annex.
fn split(whole: &Path, folder: &Path, main: &Path) -> Result<PathBuf> {
    let bytes = fs::read(whole)?;
    let mut options = Options::new(&bytes);
    (options.output_dir, options.main_out_path) = (folder, main);
    let mut parts = transform(options).map_err(|error| anyhow!("cannot split the module: {error:#}"))?.split_modules;
    match (parts.pop(), parts.is_empty()) {
        (Some(annex), true) => Ok(annex),
        _ => bail!("the explorer must have one split module, `annex`: boot.js loads no other"),
    }
}
