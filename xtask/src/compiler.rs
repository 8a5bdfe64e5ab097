//! A Rust compiler with the wasm target.
//!
//! That is the usual compiler wherever rustup can add the target. Where it cannot (a network that
//! reaches only package registries), Debian's compiler is unpacked into the cache and its standard
//! library is compiled for wasm. This needs no root and changes nothing on the system.

use std::{
    env, fs,
    path::{self, Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};

use crate::{
    cache,
    process::{self, Run, announce},
};

pub const TARGET: &str = "wasm32-unknown-unknown";

/// Apart from native builds, so that two compilers do not evict each other's work.
pub const TARGET_FOLDER: &str = "target/wasm";

/// Makes `command`, which is cargo or runs it, use a compiler that has the target.
pub fn for_wasm(mut command: Command) -> Result<Command> {
    let library = usual_library_folder(TARGET)?;
    let root = cache::folder()?.join("debian-rust");
    let install = || {
        if Command::new("rustup").args(["--quiet", "target", "add", TARGET]).run().is_ok() && library.is_dir() {
            return Ok(());
        }
        let has_apt = process::find_on_path("apt-get").is_some();
        ensure!(has_apt, "`rustup target add {TARGET}` failed, and the other way needs Debian's apt");
        announce("rustup cannot add it: installing Debian's compiler in the cache instead");
        cache::replace_folder(&root, install_from_debian)
    };
    cache::ensure(&format!("Rust's {TARGET} target"), || library.is_dir() || root.is_dir(), install)?;
    command.env("CARGO_TARGET_DIR", path::absolute(TARGET_FOLDER)?);
    if library.is_dir() {
        return Ok(command);
    }
    discard_builds_of_other_installations(&root)?;
    with_debian_compiler(command, &root)
}

fn with_debian_compiler(mut command: Command, root: &Path) -> Result<Command> {
    let host = Command::new("rustc").args(["--print", "host-tuple"]).read()?;
    let linker = usual_library_folder(&host)?.with_file_name("bin/rust-lld");
    process::prepend_to_path(&mut command, root.join("usr/bin"))?;
    command
        .env("LD_LIBRARY_PATH", root.join(format!("usr/lib/{}-linux-gnu", env::consts::ARCH)))
        .env("RUSTC", root.join("usr/bin/rustc"))
        .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
    Ok(command)
}

/// Each installation compiles its own standard library. Cargo cannot tell two of them apart, and
/// rustc refuses to mix them.
fn discard_builds_of_other_installations(root: &Path) -> Result<()> {
    let installation = format!("{:?}", fs::metadata(root)?.modified()?);
    let receipt = Path::new(TARGET_FOLDER).join("compiler");
    if fs::read_to_string(&receipt).is_ok_and(|previous| previous != installation) {
        cache::remove_folder(&Path::new(TARGET_FOLDER).join(TARGET))?;
    }
    fs::create_dir_all(TARGET_FOLDER)?;
    Ok(fs::write(receipt, installation)?)
}

fn usual_library_folder(target: &str) -> Result<PathBuf> {
    Ok(Command::new("rustc").args(["--print", "target-libdir", "--target", target]).read()?.into())
}

fn install_from_debian(root: &Path) -> Result<()> {
    let scratch = root.join("scratch");
    unpack_packages(root, &scratch.join("apt"))?;
    compile_standard_library(root, &scratch.join("empty"))?;
    Ok(fs::remove_dir_all(scratch)?)
}

fn unpack_packages(root: &Path, scratch: &Path) -> Result<()> {
    // Package lists of our own are fresh, and need no root.
    fs::create_dir_all(scratch.join("lists/partial"))?;
    let apt = |program| {
        let mut command = Command::new(program);
        let folder = scratch.display();
        command.current_dir(scratch).env("LC_ALL", "C").args([
            format!("-oDir::State::Lists={folder}/lists"),
            format!("-oDir::Cache={folder}"),
            "-oAPT::Sandbox::User=root".to_owned(),
            "-qq".to_owned(),
        ]);
        command
    };
    // These packages carry a version in their name.
    let dependency = |package: &str, prefix: &str| -> Result<String> {
        let dependencies = apt("apt-cache").args(["depends", package]).read()?;
        let mut names = dependencies.split_whitespace();
        let name = names.find(|name| name.starts_with(prefix) && *name != package);
        let name = name.with_context(|| format!("{package} does not depend on {prefix}*"))?;
        Ok(name.to_owned())
    };

    apt("apt-get").arg("update").run()?;
    let standard_library = dependency("libstd-rust-web-dev", "libstd-rust-web-")?;
    let llvm = dependency(&standard_library, "libllvm")?;
    apt("apt-get")
        .args(["download", "rustc-web", "rust-web-clippy", "rust-web-src"])
        .args(["libstd-rust-web-dev", &standard_library, &llvm])
        .args(["libedit2", "libxml2", "libz3-4"])
        .run()?;
    for entry in fs::read_dir(scratch)? {
        let file = entry?.path();
        if file.extension().is_some_and(|ending| ending == "deb") {
            Command::new("dpkg").arg("-x").arg(file).arg(root).run()?;
        }
    }
    Ok(())
}

/// Builds an empty crate together with the standard library, and keeps the latter.
fn compile_standard_library(root: &Path, scratch: &Path) -> Result<()> {
    fs::create_dir_all(scratch.join("src"))?;
    fs::write(scratch.join("src/lib.rs"), "")?;
    let manifest = "[package]\nname = 'empty'\nedition = '2024'\n[workspace]\n";
    fs::write(scratch.join("Cargo.toml"), manifest)?;
    with_debian_compiler(process::cargo(), root)?
        .current_dir(scratch)
        .env("CARGO_TARGET_DIR", "target")
        .env("RUSTC_BOOTSTRAP", "1")
        .env("RUSTFLAGS", "-Zforce-unstable-if-unmarked -Cembed-bitcode=yes")
        .args(["build", "--release", "-Zbuild-std=std,panic_abort"])
        .args(["--target", TARGET])
        .run()?;

    let library = root.join(format!("usr/lib/rustlib/{TARGET}/lib"));
    fs::create_dir_all(&library)?;
    for entry in fs::read_dir(scratch.join(format!("target/{TARGET}/release/deps")))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with("lib") && !name.starts_with("libempty-") {
            fs::rename(entry.path(), library.join(name))?;
        }
    }
    Ok(())
}
