#![no_main]

use horae_engine::formats::{read_scenario, write_scenario};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(scenario) = read_scenario(bytes) {
        assert_eq!(read_scenario(write_scenario(&scenario).as_bytes()), Ok(scenario));
    }
});
