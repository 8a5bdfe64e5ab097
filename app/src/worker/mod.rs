//! Long work, off the page's thread.
//!
//! `jobs` lists what a worker can do, and is the only file to change for a new job. The others
//! carry jobs there and answers back: `handle` on the page, `thread` inside the worker.
//!
//! ```ignore
//! let worker = StoredValue::new_local(Worker::default());
//! worker.read_value().submit(
//!     &job,
//!     move |latest| progress.set(latest),
//!     move |outcome| reply.set(Some(outcome)),
//! );
//! ```

mod handle;
mod jobs;
mod protocol;
mod thread;

pub(crate) use handle::set_spawner;
pub use handle::{Worker, WorkerError};
pub use jobs::{Job, Progress, Reply};
