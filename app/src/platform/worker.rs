//! Long work, off the page's thread.
//!
//! A [`Job`] is a value that crosses to a [`Worker`], runs there, and sends back a reply.

mod answer;
mod handle;
mod job;
mod protocol;

pub use answer::{Answer, use_answer};
pub use handle::{Worker, set_spawner};
pub use job::{Job, JobKind};
