//! The folder of installed tools, which all checkouts share.

use std::{
    env,
    fs::{self, File, TryLockError},
    io::ErrorKind,
    path::{self, Path, PathBuf},
};

use anyhow::{Context, Result};

use crate::process::announce;

pub fn folder() -> Result<PathBuf> {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty());
    let folder = variable("HORAE_CACHE")
        .map(PathBuf::from)
        .or_else(|| Some(Path::new(&variable("XDG_CACHE_HOME")?).join("horae")))
        .or_else(|| Some(env::home_dir()?.join(".cache/horae")))
        .context("there is no home folder: set HORAE_CACHE to a folder for tools")?;
    Ok(path::absolute(folder)?)
}

/// Runs `install` unless `is_installed`, one installation at a time across all checkouts.
///
/// `is_installed` must only hold after the last step of `install`, so that an interrupted
/// installation is redone.
pub fn ensure(what: &str, is_installed: impl Fn() -> bool, install: impl FnOnce() -> Result<()>) -> Result<()> {
    if is_installed() {
        return Ok(());
    }
    let _lock = lock()?;
    if is_installed() {
        return Ok(());
    }
    announce(&format!("Installing {what}"));
    install().with_context(|| format!("cannot install {what}"))
}

fn lock() -> Result<File> {
    let folder = folder()?;
    let file = fs::create_dir_all(&folder)
        .and_then(|()| File::create(folder.join("lock")))
        .with_context(|| format!("cannot write to {} (see HORAE_CACHE)", folder.display()))?;
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => {
            announce("Waiting for another installation to finish");
            file.lock()?;
        }
        outcome => outcome?,
    }
    Ok(file)
}

/// Has `fill` write a new folder that replaces `destination` once it is complete.
pub fn replace_folder(destination: &Path, fill: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
    let partial = destination.with_extension("partial");
    remove_folder(&partial)?;
    fs::create_dir_all(&partial)?;
    fill(&partial)?;
    remove_folder(destination)?;
    Ok(fs::rename(partial, destination)?)
}

pub fn remove_folder(folder: &Path) -> Result<()> {
    match fs::remove_dir_all(folder) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        outcome => outcome.with_context(|| format!("cannot remove {}", folder.display())),
    }
}
