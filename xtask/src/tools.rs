//! The tools of the tests and benchmarks. Each function installs its tool if it is missing.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};

use crate::{
    cache,
    process::{self, Run},
};

/// The folder to import Spot from. Only the benchmarks use it.
pub fn spot() -> Result<PathBuf> {
    python_package("Spot", "spottl")
}

/// The folder to import Reelay from. Only the benchmarks use it.
pub fn reelay() -> Result<PathBuf> {
    python_package("Reelay", "reelay")
}

fn python_package(name: &str, package: &str) -> Result<PathBuf> {
    let folder = cache::folder()?.join(name.to_lowercase());
    let install = |partial: &Path| {
        Command::new("python3").args(["-m", "pip", "install", "--quiet", package, "--target"]).arg(partial).run()
    };
    cache::ensure(
        &format!("{name} in {}", folder.display()),
        || folder.is_dir(),
        || cache::replace_folder(&folder, install),
    )?;
    Ok(folder)
}

/// A command that runs `script`, a path inside `node_modules`.
pub fn node_tool(script: &str) -> Result<Command> {
    node_script(Path::new("node_modules").join(script))
}

/// A command that runs `script`, which may import the npm packages.
pub fn node_script(script: impl AsRef<Path>) -> Result<Command> {
    ensure!(process::find_on_path("node").is_some(), "Node.js is missing: install version 20 or later");
    let wanted = fs::read("package-lock.json")?;
    let receipt = "node_modules/.installed-lock.json";
    cache::ensure(
        "the npm packages (Playwright and the linters) in node_modules",
        || fs::read(receipt).is_ok_and(|installed| installed == wanted),
        || {
            Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" })
                .args(["ci", "--include=dev", "--no-audit", "--no-fund"])
                .run()?;
            Ok(fs::write(receipt, &wanted)?)
        },
    )?;
    let mut command = Command::new("node");
    command.arg(script.as_ref());
    Ok(command)
}

pub fn chromium() -> Result<PathBuf> {
    let elsewhere = [
        "/Applications/Chromium.app/Contents/MacOS/Chromium",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    ];
    // The headless shell opens a page in half the time.
    let names = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome"];
    system_tool("HORAE_CHROMIUM", &names, &elsewhere)
}

pub fn firefox() -> Result<PathBuf> {
    let elsewhere =
        ["/Applications/Firefox.app/Contents/MacOS/firefox", r"C:\Program Files\Mozilla Firefox\firefox.exe"];
    system_tool("HORAE_FIREFOX", &["firefox-esr", "firefox"], &elsewhere)
}

pub fn mosquitto() -> Result<PathBuf> {
    // A server is often not on a user's PATH.
    let elsewhere = ["/usr/sbin/mosquitto", "/usr/local/sbin/mosquitto", "/opt/homebrew/sbin/mosquitto"];
    system_tool("HORAE_MOSQUITTO", &["mosquitto"], &elsewhere)
}

/// The program that `variable` names, or one of `names` on `PATH`, or one `elsewhere`. The first name is its package.
fn system_tool(variable: &str, names: &[&str], elsewhere: &[&str]) -> Result<PathBuf> {
    if let Some(chosen) = env::var_os(variable).map(PathBuf::from) {
        ensure!(chosen.is_file(), "{variable}: {} is not a file", chosen.display());
        return Ok(chosen);
    }
    let on_path = || names.iter().find_map(|name| process::find_on_path(name));
    let find = || on_path().or_else(|| elsewhere.iter().map(PathBuf::from).find(|path| path.is_file()));
    let package = names[0];
    cache::ensure(package, || find().is_some(), || install_package(package, variable))?;
    find().with_context(|| format!("{package} is not on PATH: set {variable} to its executable"))
}

fn install_package(package: &str, variable: &str) -> Result<()> {
    let has_apt = process::find_on_path("apt-get").is_some();
    ensure!(has_apt, "this system has no apt: install {package}, and put it on PATH or in {variable}");
    let is_root = Command::new("id").arg("-u").read()? == "0";
    ensure!(is_root, "that needs root: run `sudo apt-get install {package}`, or set {variable}");
    Command::new("apt-get").args(["update", "-qq"]).run()?;
    Command::new("apt-get")
        .env("DEBIAN_FRONTEND", "noninteractive")
        .args(["install", "-qq", "--no-install-recommends", package])
        .run()
}
