//! Listings of diagrams: what is read survives being written and read again.

#![no_main]

use bdd::Diagrams;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let text = String::from_utf8_lossy(input);
    if let Some(diagrams) = fuzz::read(input, || Diagrams::from_listing(&text)) {
        assert_eq!(Diagrams::from_listing(&diagrams.listing().to_string()).unwrap(), diagrams);
    }
});
