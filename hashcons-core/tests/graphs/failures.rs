//! What a failure within a document says, and what it leaves behind.

use crate::terms::*;
use hashcons_core::dag::Shared;
use hashcons_core::{HashCons, Hc};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::panic::{AssertUnwindSafe, catch_unwind};

#[test]
fn a_null_has_the_formats_own_name_whatever_the_order_of_keys() {
    for header in [r#"{"version":1,"format":"hc"}"#, r#"{"format":"hc","version":1}"#] {
        let json = format!(r#"[{header},{{"hc_run":[0,{{"Num":null}}]}}]"#);
        let error = serde_json::from_str::<Hc<Expr>>(&json).unwrap_err().to_string();
        assert!(error.starts_with("invalid type: null, expected i64"), "{error}");
    }
}

/// Saving or loading it panics.
#[derive(PartialEq, Eq, Hash, HashCons)]
struct Bomb(u32);

impl Serialize for Bomb {
    fn serialize<S: Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
        std::panic::resume_unwind(Box::new(()))
    }
}

impl<'de> Deserialize<'de> for Bomb {
    fn deserialize<D: Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
        std::panic::resume_unwind(Box::new(()))
    }
}

/// Saving or loading it catches a panic from a run within its own.
#[derive(PartialEq, Eq, Hash, HashCons)]
struct Catcher(u32);

impl Serialize for Catcher {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let bomb = Bomb::new(self.0);
        assert!(catch_unwind(AssertUnwindSafe(|| serde_json::to_string(&bomb))).is_err());
        self.0.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Catcher {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        assert!(catch_unwind(|| serde_json::from_str::<Hc<Bomb>>(r#"{"hc_run":[0,0]}"#)).is_err());
        u32::deserialize(deserializer).map(Catcher)
    }
}

#[test]
fn caught_panics_do_not_use_up_the_nesting_of_a_document() {
    let catchers = Shared(Vec::from_iter((0..300).map(Catcher::new)));
    let json = serde_json::to_string(&catchers).unwrap();
    assert!(serde_json::from_str::<Shared<Vec<Hc<Catcher>>>>(&json).unwrap() == catchers);
}
