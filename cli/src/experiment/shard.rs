//! A share of an experiment's batches.

use std::fmt;
use std::str::FromStr;

use horae_engine::Id;
use horae_engine::experiments::BatchId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shard {
    /// From 1.
    pub number: u32,
    pub count: u32,
}

impl Shard {
    /// The one among `count` that runs `batch`. Each deal starts one shard further on, so that with as many
    /// shards as algorithms none is left with the slowest.
    pub fn of(batch: BatchId, count: u32) -> Self {
        let batch = batch.index() as u32;
        Self { number: (batch + batch / count) % count + 1, count }
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parse =
            |(number, count): (&str, &str)| Some(Self { number: number.parse().ok()?, count: count.parse().ok()? });
        let shard = text.split_once('/').and_then(parse).filter(|shard| (1..=shard.count).contains(&shard.number));
        shard.ok_or("a shard is I/N with I from 1 to N, such as 2/8")
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}
