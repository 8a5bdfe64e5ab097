#![no_main]

use horae_engine::logic::Formula;

libfuzzer_sys::fuzz_target!(|text: &str| match Formula::parse(text) {
    Ok(formula) => assert_eq!(Formula::parse(&formula.to_string()), Ok(formula)),
    Err(error) => drop(error.render(text)),
});
