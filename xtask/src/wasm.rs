//! Building a crate with wasm-pack, and installing that and wasm-bindgen.

use std::{
    env, fs,
    path::{self, Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};

use crate::{
    cache,
    compiler::{self, TARGET_FOLDER},
    process::{self, Run, announce},
};

pub const QUICK: &str = "wasm-dev";
pub const OPTIMIZED: &str = "wasm-release";

const WASM_PACK_VERSION: &str = "0.15.1";
const RELEASES: &str = "https://github.com/wasm-bindgen";
/// Stripping would remove the section that tells wasm-bindgen which features of wasm it may use.
const KEEP_FEATURES: &str =
    "--config=target.wasm32-unknown-unknown.rustflags=['-Clink-arg=--keep-section=target_features']";

/// Builds the crate in the folder `package`, and returns the folder of its `horae_bg.wasm` and `horae.js`.
pub fn pack(package: &str, profile: &str) -> Result<PathBuf> {
    let tools = cache::folder()?.join("tools");
    let program = tools.join("bin").join(process::executable("wasm-pack"));
    // wasm-pack looks for its updates on the network, unless it finds this file with no date in it.
    fs::create_dir_all(tools.join("bin")).and_then(|()| fs::write(program.with_extension("stamp"), ""))?;
    install(&tools, "wasm-pack", "wasm-pack", &format!("v{WASM_PACK_VERSION}"))?;
    // The program must have exactly the version of the library that the explorer links.
    let lock_file = fs::read_to_string("Cargo.lock")?;
    let version = locked_version(&lock_file, "wasm-bindgen").context("Cargo.lock does not list wasm-bindgen")?;
    install(&tools, "wasm-bindgen", "wasm-bindgen-cli", version)?;

    let output = path::absolute(TARGET_FOLDER)?.join(format!("{package}-{profile}"));
    let mut command = compiler::for_wasm(Command::new(program))?;
    process::prepend_to_path(&mut command, tools.join("bin"))?;
    announce(&format!("Compiling {package}/ to wasm, which takes a few minutes the first time"));
    command
        .args(["--log-level", "error", "build", package, "--profile", profile, "--target", "no-modules"])
        .args(["--mode", "no-install", "--no-opt", "--no-pack", "--no-typescript", "--out-name", "horae", "--out-dir"])
        .arg(&output)
        .args((profile == OPTIMIZED).then_some(KEEP_FEATURES))
        .run()?;
    Ok(output)
}

/// Puts the release `tag` of `program` in `tools/bin`: the one on `PATH`, its makers' build, or one from source.
fn install(tools: &Path, program: &str, package: &str, tag: &str) -> Result<()> {
    let (version, bin) = (tag.trim_start_matches('v'), tools.join("bin"));
    let path = bin.join(process::executable(program));
    let is_installed = || {
        let reported = Command::new(&path).arg("--version").output();
        reported.is_ok_and(|it| String::from_utf8_lossy(&it.stdout).split_whitespace().any(|word| word == version))
    };
    cache::ensure(&format!("{program} {version} in {}", bin.display()), is_installed, || {
        let copied = || process::find_on_path(program).is_some_and(|it| it != path && fs::copy(it, &path).is_ok());
        if (copied() && is_installed()) || (download(&bin, program, tag).is_ok() && is_installed()) {
            return Ok(());
        }
        announce(&format!("No prebuilt {program} is within reach: compiling it, once, in a minute or two"));
        // A mirror of the registry may lack a version that the tool's lock file names.
        let locked = cargo_install(tools, package, version).arg("--locked").stderr(Stdio::null()).run();
        locked.or_else(|_| cargo_install(tools, package, version).run())
    })
}

fn cargo_install(tools: &Path, package: &str, version: &str) -> Command {
    let mut cargo = process::cargo();
    cargo.args(["install", package, "--version", version, "--quiet", "--force", "--root"]).arg(tools);
    cargo.args(["--bin", package.trim_end_matches("-cli"), "--no-default-features", "--target-dir", "target/tools"]);
    // Optimizing takes longer than it saves, except in what reads and writes the module.
    cargo.arg("--config=profile.release.opt-level=0");
    let busy = ["walrus", "wasmparser", "wasm-encoder"];
    cargo.args(busy.map(|name| format!("--config=profile.release.package.{name}.opt-level=1")));
    cargo
}

fn download(bin: &Path, program: &str, tag: &str) -> Result<()> {
    let system = match env::consts::OS {
        "macos" => "apple-darwin",
        "windows" => "pc-windows-msvc",
        _ => "unknown-linux-musl",
    };
    let releases = env::var("HORAE_RELEASES").unwrap_or_else(|_| RELEASES.to_owned());
    ensure!(!releases.is_empty(), "downloads are switched off");
    let name = format!("{program}-{tag}-{}-{system}", env::consts::ARCH);
    let url = format!("{releases}/{program}/releases/download/{tag}/{name}.tar.gz");
    let limits = ["--connect-timeout", "3", "--max-time", "60"];
    Command::new("curl").current_dir(bin).args(["-sfL", "-o", "release.tar.gz", &url]).args(limits).run()?;
    let member = format!("{name}/{}", process::executable(program));
    let unpack = ["-xzf", "release.tar.gz", "--strip-components=1", &member];
    Command::new("tar").current_dir(bin).args(unpack).stderr(Stdio::null()).run()?;
    Ok(fs::remove_file(bin.join("release.tar.gz"))?)
}

fn locked_version<'a>(lock_file: &'a str, package: &str) -> Option<&'a str> {
    let name = format!("name = \"{package}\"");
    let version = lock_file.lines().skip_while(|line| *line != name).nth(1)?;
    version.strip_prefix("version = \"")?.strip_suffix('"')
}

#[cfg(test)]
mod tests {
    use super::locked_version;

    #[test]
    fn a_locked_version_belongs_to_the_package_of_exactly_that_name() {
        let lock_file = "name = \"a-b\"\nversion = \"1.0.0\"\n\nname = \"a\"\nversion = \"2.1.0\"";
        assert_eq!(locked_version(lock_file, "a"), Some("2.1.0"));
        assert_eq!(locked_version(lock_file, "b"), None);
    }
}
