//! From the explorer's source to its wasm modules: compile, split, bind, optimize.
//!
//! Splitting comes between cargo and wasm-bindgen, where wasm-pack has no hook, so both are called directly.

use std::{
    cmp::Reverse,
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Result, anyhow};
use wasm_split_cli_support::{Options, transform};

use super::Profile;
use crate::{
    compiler::{Compiler, TARGET, TARGET_FOLDER},
    process::{self, Run, announce},
    tools,
};

pub struct Modules {
    pub main: PathBuf,
    /// In the order in which they must be loaded.
    pub pieces: Vec<Piece>,
    /// wasm-bindgen's script for the main module.
    pub bindings: PathBuf,
}

/// A module that is loaded later.
pub struct Piece {
    pub file: PathBuf,
    /// The parts that need it.
    pub parts: Vec<String>,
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
    let pieces = split(&output.join("horae_app.wasm"), &folder, &unbound)?;
    Command::new(wasm_bindgen)
        .args(["--target", "no-modules", "--no-typescript", "--no-demangle", "--keep-lld-exports", "--out-dir"])
        .args([&folder, &unbound])
        .run()?;
    let modules = Modules { main: folder.join("main_bg.wasm"), pieces, bindings: folder.join("main.js") };

    if profile == Profile::Release {
        announce("Optimizing the modules");
        tools::optimize(&modules.main)?;
        modules.pieces.iter().try_for_each(|piece| tools::optimize(&piece.file))?;
    }
    Ok(modules)
}

/// Writes the main module at `main`, and the others in `folder`.
fn split(whole: &Path, folder: &Path, main: &Path) -> Result<Vec<Piece>> {
    let bytes = fs::read(whole)?;
    let mut options = Options::new(&bytes);
    (options.output_dir, options.main_out_path) = (folder, main);
    let split = transform(options).map_err(|error| anyhow!("cannot split the module: {error:#}"))?;
    let piece = |file: PathBuf| {
        let needs = |stems: &[String]| stems.iter().any(|stem| file.file_stem() == Some(stem.as_ref()));
        let mut parts: Vec<_> = split.prefetch_map.iter().filter(|it| needs(it.1)).map(|it| it.0.clone()).collect();
        parts.sort();
        Piece { file, parts }
    };
    let mut pieces: Vec<_> = split.split_modules.iter().cloned().map(piece).collect();
    // What several parts share comes first.
    pieces.sort_by_key(|piece| Reverse(piece.parts.len()));
    Ok(pieces)
}

impl Piece {
    pub fn name(&self) -> String {
        format!("{}.wasm", self.parts.join("-"))
    }

    /// What `boot.js` finds it by.
    pub fn attributes(&self) -> String {
        format!(r#"id="horae-{}" data-parts="{}""#, self.parts.join("-"), self.parts.join(" "))
    }
}
