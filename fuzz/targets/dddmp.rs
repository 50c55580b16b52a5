//! DDDMP, text and binary: what is read survives being written and read again.

#![no_main]

use bdd::{Diagrams, dddmp};
use std::collections::BTreeSet;
use std::fmt::Debug;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some(diagrams) = fuzz::read(input, || dddmp::read(input)) else { return };
    // A short header can declare millions of variables, and writing may name each.
    if diagrams.var_count() <= 1000 {
        let written = dddmp::display(&diagrams).to_string();
        assert_eq!(kept(&dddmp::read(written.as_bytes()).unwrap()), kept(&diagrams));
    }
});

/// Everything but the levels of unused variables, which the format doesn't record.
fn kept(diagrams: &Diagrams) -> impl Debug + PartialEq {
    let variable = |level| (diagrams.id(level), diagrams.name(level));
    let all: BTreeSet<_> = (0..diagrams.var_count()).map(variable).collect();
    let used = diagrams.roots().iter().flat_map(|(_, root)| root.support());
    (all, used.map(variable).collect::<Vec<_>>(), diagrams.roots())
}
