#![no_main]

use horae_engine::formats::Permalink;

libfuzzer_sys::fuzz_target!(|fragment: &str| {
    if let Some(Ok(link)) = Permalink::from_fragment(fragment) {
        assert_eq!(Permalink::from_fragment(&link.to_fragment().unwrap()), Some(Ok(link)));
    }
});
