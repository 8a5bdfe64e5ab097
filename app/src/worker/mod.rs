//! Long work, off the page's thread.
//!
//! A [`Job`] is a value that crosses to a worker, runs there, and sends back a reply. `jobs` lists them. `handle`
//! carries them on the page, and `thread` inside the worker.
//!
//! ```ignore
//! let worker = StoredValue::new_local(Worker::default());
//! worker.read_value().submit(&job, move |outcome| reply.set(Some(outcome)));
//! ```

mod handle;
mod jobs;
mod protocol;
mod thread;

pub use handle::Worker;
pub(crate) use handle::set_spawner;
pub use jobs::{Job, Performer, annexed_job};
