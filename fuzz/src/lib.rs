//! What the targets share. Each checks that nothing panics, and that what is read can be written and read again.

use horae_engine::formats::{Blank, CsvOptions, TraceFile, TraceFormat, write_trace};
use horae_engine::logic::Formula;
use horae_engine::model::System;

/// Reads `bytes` as a trace, both on its own and leniently on a system, and writes it back in `format`.
pub fn check_trace(bytes: &[u8], format: TraceFormat) {
    let system = System::new([("A", ["a"]), ("B", ["b"])]).unwrap();
    let mut lenient = CsvOptions::default();
    (lenient.blank, lenient.allow_missing) = (Some(Blank::Previous), true);
    for (options, system, formula) in [(CsvOptions::default(), None, "1"), (lenient, Some(&system), "a U b")] {
        let Ok(mut file) = TraceFile::open(bytes, options) else { return };
        let Ok(formula) = file.parse_formula(formula) else { continue };
        let Ok(events) = file.events(&formula.into(), system) else { continue };
        let system = events.system().clone();
        let Ok(trace) = events.into_trace() else { continue };

        let is_plain = |name: &&str| name.bytes().all(|byte| byte.is_ascii_alphanumeric());
        let components: Vec<_> = system.components().map(|id| system.component_name(id)).collect();
        let mut written = Vec::new();
        if write_trace(format, &system, trace.events().to_vec(), &mut written).is_ok()
            && !trace.events().is_empty()
            && system.proposition_names().iter().chain(&components).all(is_plain)
        {
            let file = TraceFile::open(&written[..], CsvOptions::default()).unwrap();
            let events = file.events(&Formula::Constant(true).into(), Some(&system)).unwrap();
            assert_eq!(events.into_trace().unwrap(), trace);
        }
    }
}
