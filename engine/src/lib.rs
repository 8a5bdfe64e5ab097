//! The engine of Horae: decentralized runtime verification, after El-Hokayem and Falcone,
//! *On the Monitoring of Decentralized Specifications*.
//!
//! It has no I/O, clock or threads, and gives the same results natively and in wasm.

pub mod algorithms;
pub mod analysis;
pub mod ehe;
pub mod formats;
mod id;
pub mod logic;
pub mod model;
pub mod simulation;
pub mod synthesis;
pub mod workloads;

pub use id::Id;
