//! The Horae explorer. The page and its workers run the same code.
//!
//! Each module imports only from those before it: `platform`, `ui`, `session`, `documents`, `widgets`, `views`,
//! `learn`, `shell`.

mod documents;
mod learn;
mod platform;
mod session;
mod shell;
mod ui;
mod views;
mod widgets;

/// It is faster than the standard allocator, and a step allocates much.
#[cfg(target_family = "wasm")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();
