//! Saved graphs in postcard, where nothing describes itself and lengths are only claimed.

#![no_main]

use fuzz::stored::{Format, check};
use serde::{Serialize, de::DeserializeOwned};

struct Postcard;

impl Format for Postcard {
    fn load<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
        postcard::from_bytes(bytes).ok()
    }
    fn save<T: Serialize>(value: &T) -> Vec<u8> {
        postcard::to_stdvec(value).unwrap()
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| check::<Postcard>(input));
