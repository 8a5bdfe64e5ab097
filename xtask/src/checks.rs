//! Linters and tests.

use std::{
    env,
    path::{self, PathBuf},
    process::Command,
    thread,
};

use anyhow::Result;

use crate::{
    compiler::{self, TARGET},
    packages,
    process::{self, Run, announce},
    server::{self, Server},
    site, tools, wasm,
};

const NATIVE: [&str; 2] = ["--locked", "--workspace"];
const DENY_WARNINGS: [&str; 3] = ["--", "-D", "warnings"];

/// Browser tests see the site under a sub-path, so that an absolute link fails them.
const TEST_BASE: &str = "/courses/horae/";

/// Everything, the quickest checks first.
pub fn all() -> Result<()> {
    announce("Checking the formatting");
    process::cargo().args(["fmt", "--all", "--check"]).run()?;

    announce("Linting the JavaScript");
    tools::node_tool("eslint/bin/eslint.js")?.arg("--max-warnings=0").run()?;
    tools::node_tool("typescript/bin/tsc")?.arg("--noEmit").run()?;

    announce("Linting the native code");
    process::cargo().args(["clippy", "--all-targets"]).args(NATIVE).args(DENY_WARNINGS).run()?;

    announce("Linting the wasm code");
    lint_explorer()?;

    announce("Running the native tests");
    process::cargo().arg("test").args(NATIVE).run()?;

    packages::check()?;

    announce("Running the tests of live nodes");
    let mut live = process::cargo();
    live.env("HORAE_MOSQUITTO", tools::mosquitto()?);
    live.arg("test").args(NATIVE).args(["--test", "live", "--", "--ignored"]).run()?;

    browser(site::build(wasm::OPTIMIZED)?, &[])
}

pub fn lint_explorer() -> Result<()> {
    let explorer = ["clippy", "--package", "horae-app", "--profile", wasm::QUICK, "--target", TARGET, "--no-deps"];
    compiler::for_wasm(process::cargo())?.args(explorer).args(DENY_WARNINGS).run()
}

pub fn browser(site: PathBuf, arguments: &[&str]) -> Result<()> {
    let mut playwright = tools::node_tool("@playwright/test/cli.js")?;
    playwright.env("HORAE_FIREFOX", tools::firefox()?);
    let may_walk =
        arguments.first().is_none_or(|it| it.starts_with('-')) || arguments.iter().any(|it| it.contains("walk"));
    if may_walk && env::var_os("HORAE_PROGRAM").is_none() {
        // The random walk checks verdicts with the command. This builds the one that the native tests use.
        process::cargo()
            .arg("test")
            .args(NATIVE)
            .args(["--no-run", "--test", "commands", "--target-dir", "target"])
            .run()?;
        playwright.env("HORAE_PROGRAM", path::absolute("target/debug")?.join(process::executable("horae")));
    }
    show_site(&mut playwright, site)?;
    announce("Running the browser tests");
    playwright.arg("test").args(arguments).run()
}

/// Serves `site` until this program ends, and tells `command` where it and the browser are.
pub fn show_site(command: &mut Command, site: PathBuf) -> Result<()> {
    let server = Server::bind(site, TEST_BASE, server::ANY_PORT)?;
    command.env("HORAE_CHROMIUM", tools::chromium()?).env("HORAE_URL", server.url());
    thread::spawn(|| server.run());
    Ok(())
}
