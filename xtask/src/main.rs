//! `cargo xtask`: builds, serves and tests Horae, installing what that needs.

mod bench;
mod cache;
mod checks;
mod compiler;
mod live;
mod mosquitto;
mod packages;
mod process;
mod server;
mod site;
mod tools;
mod wasm;

use std::{env, path::PathBuf, process::ExitCode};

use anyhow::{Context, Result, bail};

use server::Server;
use wasm::{OPTIMIZED, QUICK};

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  serve [--port N] [--dev]  Build the explorer and serve it on loopback (--dev: unoptimized)
  test                      Run every check and test
  dist                      Write the optimized site to dist/
  bench [SECTIONS]          Measure speed and size against the targets
  live [OPTIONS]            Run Chiron on four nodes over a broker (options go to `horae node`)
  build                     Write an unoptimized site to target/site/, quickly
  lint                      Run clippy on the explorer
  browser [ARGUMENTS]       Build, then run the browser tests (arguments go to Playwright)

With HORAE_SITE=FOLDER, `serve`, `bench` and `browser` use that site and do not build it.";

const DEFAULT_PORT: u16 = 8080;

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    match run(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &[&str]) -> Result<()> {
    // Every path in this program is relative to the checkout. It is read at run time, so that a
    // copy of `target/` works on the checkout that it was copied to.
    let package = env::var_os("CARGO_MANIFEST_DIR").context("run this as `cargo xtask`")?;
    env::set_current_dir(PathBuf::from(package).join(".."))?;

    match arguments {
        ["serve", options @ ..] => serve(options),
        ["test"] => checks::all(),
        ["dist"] => site::build(OPTIMIZED).map(drop),
        ["bench", sections @ ..] => bench::run(|| chosen_site(OPTIMIZED), sections),
        ["live", options @ ..] => live::run(options),
        ["build"] => site::build(QUICK).map(drop),
        ["lint"] => checks::lint_explorer(),
        ["browser", options @ ..] => checks::browser(chosen_site(QUICK)?, options),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("`{}` is not a command\n\n{USAGE}", arguments.join(" ")),
    }
}

fn serve(options: &[&str]) -> Result<()> {
    let mut port = None;
    let mut profile = OPTIMIZED;
    let mut options = options.iter();
    while let Some(&option) = options.next() {
        match option {
            "--dev" => profile = QUICK,
            "--port" => {
                let number = options.next().and_then(|text| text.parse().ok());
                port = Some(number.context("--port takes a number from 0 to 65535")?);
            }
            _ => bail!("`serve` has no option `{option}`\n\n{USAGE}"),
        }
    }
    let site = chosen_site(profile)?;
    let server = match port {
        Some(port) => Server::bind(site, "/", port)?,
        None => Server::bind(site.clone(), "/", DEFAULT_PORT).or_else(|_| Server::bind(site, "/", server::ANY_PORT))?,
    };
    println!("Horae is at {} (Ctrl-C stops it)", server.url());
    server.run()
}

fn chosen_site(profile: &str) -> Result<PathBuf> {
    match env::var_os("HORAE_SITE").map(PathBuf::from) {
        Some(site) if site.join("index.html").is_file() => Ok(site),
        Some(site) => bail!("HORAE_SITE: {} has no index.html", site.display()),
        None => site::build(profile),
    }
}
