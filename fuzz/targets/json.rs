//! Saved graphs in JSON, read as a stream and through `Value`, which sorts keys.

#![no_main]

use fuzz::stored::{Format, check};
use serde::{Serialize, de::DeserializeOwned};

struct Json<const THROUGH_VALUE: bool>;

impl<const THROUGH_VALUE: bool> Format for Json<THROUGH_VALUE> {
    fn load<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
        if THROUGH_VALUE {
            serde_json::from_slice(bytes).and_then(serde_json::from_value).ok()
        } else {
            serde_json::from_slice(bytes).ok()
        }
    }
    fn save<T: Serialize>(value: &T) -> Vec<u8> {
        serde_json::to_vec(value).unwrap()
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    check::<Json<false>>(input);
    check::<Json<true>>(input);
});
