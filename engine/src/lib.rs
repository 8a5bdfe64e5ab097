//! The engine of Horae.
