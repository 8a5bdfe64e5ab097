//! The Horae explorer. One wasm module holds both the page and its worker.

mod analyze;
pub mod controls;
pub mod draw;
mod links;
mod run;
pub mod session;
mod shell;
mod start;
mod wording;
pub mod worker;
