//! What a worker can do.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Deserialize, Serialize)]
pub enum Job {
    /// Does nothing but start the worker, so that the next job need not wait for that.
    Ping,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub enum Reply {
    Pong,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct Progress {
    pub done: u64,
    pub total: u64,
}

impl Job {
    /// Runs inside the worker. `report` may be called often: the page gets a sample.
    pub(super) fn run(self, report: &mut dyn FnMut(Progress)) -> Reply {
        match self {
            Self::Ping => {
                report(Progress { done: 1, total: 1 });
                Reply::Pong
            }
        }
    }
}
