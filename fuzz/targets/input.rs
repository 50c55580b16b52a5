//! Unpacking, decoding and telling the format: how a text was saved makes no difference.

#![no_main]

use bdd::input::{Format, Input};
use flate2::{Compression, write::GzEncoder};
use std::io::Write;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // Unpacking is allowed its content's size, and a fault's line is a line of that content.
    if input.starts_with(b"\x1F\x8B") {
        let _ = Input::new(input.to_vec());
        return;
    }
    let Some(plain) = fuzz::read(input, || Input::new(input.to_vec())) else { return };
    let expected = Some((plain.format(), plain.bytes().to_vec()));

    // Packing is slow, so only some inputs are packed.
    if input.len().is_multiple_of(16) {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(input).unwrap();
        assert_eq!(content(encoder.finish().unwrap()), expected);
    }

    let Some(text) = plain.text() else { return };
    assert!(!text.contains('\r'));
    let Ok(text) = str::from_utf8(input) else { return };
    // Zeros are what tells a wide encoding that has no mark.
    if !text.contains('\0') {
        let marked = format!("\u{FEFF}{text}");
        assert_eq!(content(marked.encode_utf16().flat_map(u16::to_le_bytes).collect()), expected);
        assert_eq!(content(marked.encode_utf16().flat_map(u16::to_be_bytes).collect()), expected);
        assert_eq!(content(marked.into_bytes()), expected);
    }
});

fn content(file: Vec<u8>) -> Option<(Format, Vec<u8>)> {
    Input::new(file).ok().map(|input| (input.format(), input.bytes().to_vec()))
}
