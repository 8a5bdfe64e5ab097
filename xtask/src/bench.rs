//! Builds what the benchmarks measure, and runs `bench/main.js` on it.

use std::path::PathBuf;

use anyhow::Result;

use crate::process::{self, Run, announce};
use crate::{checks, live, tools, wasm};

/// `sections` are passed on; with none, all are run.
pub fn run(site: PathBuf, sections: &[&str]) -> Result<()> {
    let wants = |names: &[&str]| sections.is_empty() || sections.iter().any(|section| names.contains(section));
    let mut bench = tools::node_script("bench/main.js")?;
    bench.env("HORAE_PROGRAMS", process::build_programs(&["horae", "horae-bench"])?);
    if wants(&["synthesis", "chiron", "width"]) {
        bench.env("HORAE_BENCH_WASM", wasm::pack("bench", wasm::OPTIMIZED)?);
    }
    if wants(&["synthesis"]) {
        bench.env("HORAE_SPOT", tools::spot()?);
    }
    let broker = wants(&["live"]).then(live::broker).transpose()?;
    bench.envs(broker.iter().map(|broker| ("HORAE_BROKER", broker.url())));
    checks::show_site(&mut bench, site)?;
    announce("Measuring");
    bench.args(sections).run()
}
