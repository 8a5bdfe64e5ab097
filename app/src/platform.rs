//! The browser: workers, downloads, storage and the address. Nothing here knows of monitors.

pub mod address;
pub mod clipboard;
pub mod download;
pub mod storage;
pub mod worker;
