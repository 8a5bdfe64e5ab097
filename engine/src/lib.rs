//! The engine of Horae.

pub mod logic;
