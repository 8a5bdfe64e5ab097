//! The crates as `cargo package` ships them, which must work with no other file of the checkout.

use std::{fs, path::Path, process::Command};

use anyhow::{Result, ensure};

use crate::process::{self, Run, announce};

const PACKAGES: [&str; 3] = ["horae-layout", "horae-engine", "horae"];
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// It lasts, so that the dependencies are compiled once.
const TARGET: &str = "target/packages";

/// Packages the layout, the engine and the command, unpacks them, and runs Chiron from what came out.
pub fn check() -> Result<()> {
    announce("Running Chiron from the packaged crates");
    process::cargo()
        .args(["package", "--quiet", "--no-verify", "--allow-dirty", "--target-dir", TARGET])
        .args(PACKAGES.iter().flat_map(|package| ["--package", package]))
        .run()?;

    let unpacked = Path::new(TARGET).join("unpacked");
    if unpacked.exists() {
        fs::remove_dir_all(&unpacked)?;
    }
    fs::create_dir_all(&unpacked)?;
    let mut manifest =
        format!("workspace = {{ resolver = '3', members = ['horae-{VERSION}'] }}\nprofile.dev.debug = false\n");
    for package in PACKAGES {
        // The files of a package all have one old date, by which cargo would take a changed one for unchanged.
        let archive = format!("{TARGET}/package/{package}-{VERSION}.crate");
        Command::new("tar").args(["-xzmf", &archive, "-C"]).arg(&unpacked).run()?;
        if package != "horae" {
            manifest += &format!("patch.crates-io.{package}.path = '{package}-{VERSION}'\n");
        }
    }
    fs::write(unpacked.join("Cargo.toml"), manifest)?;
    fs::copy("Cargo.lock", unpacked.join("Cargo.lock"))?;

    let mut horae = process::cargo();
    let report = horae.args(["run", "--target-dir", "..", "--", "run", "chiron-15b"]).current_dir(unpacked).read()?;
    ensure!(report.contains("true at round"), "the packaged command did not find the property true:\n{report}");
    Ok(())
}
