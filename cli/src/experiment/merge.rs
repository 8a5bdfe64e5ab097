//! Joins the databases of shards.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::Args;
use horae_engine::Id;

use super::shard::Shard;
use super::store::Store;
use super::summary;

/// How many missing shards an error names.
const NAMED: usize = 20;

#[derive(Args)]
#[group(id = "merging")]
pub struct Arguments {
    /// The shards' databases
    #[arg(required = true, value_name = "DATABASE")]
    shards: Vec<PathBuf>,
    /// The database to make, or to add to
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Merge even if runs are missing
    #[arg(long)]
    partial: bool,
    #[command(flatten)]
    summary: summary::Arguments,
}

/// An array job may leave more shards than a process may open files, so each is opened only while it is used.
pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<()> {
    let Arguments { shards, output, partial, summary } = arguments;
    let first = Store::open(&shards[0])?;
    let mut present = vec![false; first.experiment().run_count()];
    for path in shards.iter().chain(output.exists().then_some(output)) {
        let shard = Store::open(path)?;
        if let Some(difference) = first.plan().difference(shard.plan()) {
            bail!("{} and {} are of different experiments: {difference}", shards[0].display(), path.display());
        }
        present.iter_mut().zip(shard.presence()?).for_each(|(anywhere, here)| *anywhere |= here);
    }
    if !partial && present.contains(&false) {
        bail!("{}\nhelp: finish and add them, or merge what there is with --partial", gaps(&first, &present));
    }
    let merged = Store::resume(output, first.plan(), None)?;
    for path in shards.iter().filter(|path| !is_same_file(path, output)) {
        Store::open(path)?.read(|records| merged.insert(records))??;
    }
    summary.write(&merged, out)
}

fn is_same_file(first: &Path, second: &Path) -> bool {
    first.canonicalize().ok() == second.canonicalize().ok()
}

fn gaps(store: &Store, present: &[bool]) -> String {
    let (experiment, missing) = (store.experiment(), present.iter().filter(|&&here| !here).count());
    let lack = format!("{missing} of the {} runs are missing", present.len());
    let Some(count) = store.shards() else { return lack };
    let unfinished = experiment.batches().filter(|&batch| experiment.runs(batch).any(|run| !present[run.index()]));
    let shards: BTreeSet<_> = unfinished.map(|batch| Shard::of(batch, count)).collect();
    let named: Vec<_> = shards.iter().take(NAMED).map(Shard::to_string).collect();
    let (plural, more) = (if shards.len() > 1 { "s" } else { "" }, if shards.len() > NAMED { "…" } else { "" });
    format!("{lack}, from shard{plural} {}{more}", named.join(", "))
}
