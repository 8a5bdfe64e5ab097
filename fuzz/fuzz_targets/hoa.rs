#![no_main]

use horae_engine::formats::{AutomatonFormat, read_hoa, write_automaton};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(drawing) = read_hoa(bytes) {
        let written = write_automaton(AutomatonFormat::Hoa, &drawing, &[]).unwrap();
        assert_eq!(read_hoa(written.as_bytes()).unwrap().states.len(), drawing.states.len());
    }
});
