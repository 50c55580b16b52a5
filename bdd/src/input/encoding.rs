//! Character encodings and line ends.

use crate::{Place, ReadError};

const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// Rewrites UTF-16 and UTF-32 as UTF-8 and drops byte-order marks. Other bytes stay as they are.
pub(super) fn to_narrow(mut bytes: Vec<u8>) -> Result<Vec<u8>, ReadError> {
    // Every format begins with ASCII, so the zeros tell a wide encoding where no mark does.
    let wide = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [1..=127, 0, 0, 0, 1..=127, 0, 0, 0, ..] => {
            Some(utf32(&bytes, u32::from_le_bytes))
        }
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=127, 0, 0, 0, 1..=127, ..] => {
            Some(utf32(&bytes, u32::from_be_bytes))
        }
        [0xFF, 0xFE, ..] | [1..=127, 0, 1..=127, 0, ..] => Some(utf16(&bytes, u16::from_le_bytes)),
        [0xFE, 0xFF, ..] | [0, 1..=127, 0, 1..=127, ..] => Some(utf16(&bytes, u16::from_be_bytes)),
        _ => None,
    };
    if let Some(text) = wide {
        bytes = text?.into_bytes();
    }
    let marks = bytes.chunks(UTF8_MARK.len()).take_while(|&chunk| chunk == UTF8_MARK).count();
    bytes.drain(..marks * UTF8_MARK.len());
    Ok(bytes)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, ReadError> {
    let units = whole_units(bytes, "UTF-16")?.iter().copied().map(unit);
    Ok(char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, ReadError> {
    let units = whole_units(bytes, "UTF-32")?.iter().copied().map(unit);
    Ok(units.map(|c| char::from_u32(c).unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
}

fn whole_units<'a, const N: usize>(
    bytes: &'a [u8],
    encoding: &str,
) -> Result<&'a [[u8; N]], ReadError> {
    match bytes.as_chunks() {
        (units, []) => Ok(units),
        _ => {
            let cause = format!("the {encoding} text is cut off inside a character");
            Err(ReadError::new(Place::Byte(bytes.len()), cause))
        }
    }
}

/// The text of a file in a narrow encoding, with `\n` for every line end.
pub(super) fn to_text(bytes: Vec<u8>) -> String {
    let mut text = String::from_utf8(bytes).unwrap_or_else(|error| lenient_utf8(error.as_bytes()));
    // DOS ends a file with Ctrl-Z, and some transfers pad it with zeros.
    text.truncate(text.trim_end_matches(['\x1A', '\0']).len());
    if text.contains('\r') {
        // A second pass through a Windows text stream doubles the CR; classic Mac OS has only the CR.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    text
}

/// Reads UTF-8, and any byte that is not UTF-8 as Latin-1: files edited twice mix the two.
pub(crate) fn lenient_utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text
}
