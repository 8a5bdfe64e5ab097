#![no_main]

use horae_engine::formats::TraceFormat;
use horae_fuzz::check_trace;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| check_trace(&[b"{", bytes].concat(), TraceFormat::DecentMon));
