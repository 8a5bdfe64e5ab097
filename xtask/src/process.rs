//! Running other programs, with errors that name them.

use std::{
    env,
    path::{self, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};

pub trait Run {
    /// Runs to a successful end, with the output on the terminal.
    fn run(&mut self) -> Result<()>;

    /// Runs to a successful end and returns the trimmed standard output.
    fn read(&mut self) -> Result<String>;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        let status = self.status().with_context(|| cannot_start(self))?;
        ensure!(status.success(), "`{}` failed", command_line(self));
        Ok(())
    }

    fn read(&mut self) -> Result<String> {
        let output = self.stderr(Stdio::inherit()).output();
        let output = output.with_context(|| cannot_start(self))?;
        ensure!(output.status.success(), "`{}` failed", command_line(self));
        Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }
}

fn cannot_start(command: &Command) -> String {
    format!("cannot start `{}`", command.get_program().display())
}

fn command_line(command: &Command) -> String {
    let mut words = vec![command.get_program().to_string_lossy()];
    words.extend(command.get_args().map(|word| word.to_string_lossy()));
    words.join(" ")
}

pub fn cargo() -> Command {
    Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

/// Builds `packages` optimized, and returns the folder of their programs.
pub fn build_programs(packages: &[&str]) -> Result<PathBuf> {
    let packages = packages.iter().flat_map(|package| ["--package", package]);
    cargo().args(["build", "--release", "--target-dir", "target"]).args(packages).run()?;
    Ok(path::absolute("target/release")?)
}

pub fn find_on_path(program: &str) -> Option<PathBuf> {
    env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(executable(program))).find(|path| path.is_file())
}

pub fn executable(program: &str) -> String {
    format!("{program}{}", env::consts::EXE_SUFFIX)
}

/// Puts `folder` first on the `PATH` that `command` will see.
pub fn prepend_to_path(command: &mut Command, folder: PathBuf) -> Result<()> {
    let chosen = command.get_envs().find(|(name, _)| *name == "PATH");
    let path = chosen.and_then(|(_, value)| value.map(ToOwned::to_owned));
    let path = path.or_else(|| env::var_os("PATH")).unwrap_or_default();
    let folders = [folder].into_iter().chain(env::split_paths(&path));
    command.env("PATH", env::join_paths(folders)?);
    Ok(())
}

/// Tells the user what happens next.
pub fn announce(step: &str) {
    eprintln!("==> {step}");
}
