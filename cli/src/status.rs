//! The exit status that a verdict gives.

use std::io;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Args, ValueEnum};
use horae_engine::logic::Verdict;

#[derive(Args)]
pub struct StatusArguments {
    /// Exit with status 1 on this verdict; may be repeated
    #[arg(long, value_name = "VERDICT", value_delimiter = ',')]
    fail_on: Vec<Failure>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Failure {
    False,
    Inconclusive,
}

impl StatusArguments {
    /// The status once `verdict` has been `printed`.
    pub fn after(&self, printed: io::Result<()>, verdict: Verdict) -> Result<ExitCode> {
        self.after_all(printed, [verdict])
    }

    /// The status once `verdicts` have been `printed`: any of them can fail.
    pub fn after_all(&self, printed: io::Result<()>, verdicts: impl IntoIterator<Item = Verdict>) -> Result<ExitCode> {
        printed?;
        let failed = verdicts.into_iter().any(|verdict| match verdict {
            Verdict::True => false,
            Verdict::False => self.fail_on.contains(&Failure::False),
            Verdict::Inconclusive => self.fail_on.contains(&Failure::Inconclusive),
        });
        Ok(ExitCode::from(u8::from(failed)))
    }
}
