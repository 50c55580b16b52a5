//! What the derives and `#[memo]` promise to the code that uses them.

mod base_cases;
mod checks;
mod constructors;
mod copy_handles;
mod floats;
mod generics;
mod hygiene;
mod into;
mod named_handles;
mod own_tables;
mod rewriting;
mod signatures;
mod standard_types;
mod text;
mod tour;

use hashcons_core::{HashCons, Hc, memo};
use std::cell::Cell;

#[derive(Debug, PartialEq, Eq, Hash, HashCons)]
enum Term {
    Leaf(u32),
    Pair(Hc<Term>, Hc<Term>),
}

/// A term of `levels + 1` nodes that unfolds to `2^levels` leaves.
fn doubled(levels: u32) -> Hc<Term> {
    (0..levels).fold(Term::leaf(1), |term, _| Term::pair(&term, &term))
}

/// The message with which `work` panics.
fn panic_of<R>(work: impl FnOnce() -> R) -> String {
    let payload = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).err().unwrap();
    *payload.downcast().unwrap()
}

thread_local! {
    static RUNS: Cell<usize> = const { Cell::new(0) };
}

fn note_run() {
    RUNS.set(RUNS.get() + 1);
}

/// How often `work` calls [`note_run`]. It runs within one outermost call, where no collection
/// can make a body run again.
fn runs(work: fn()) -> usize {
    #[memo(per_call)]
    fn outermost(work: fn()) {
        work();
    }
    let before = RUNS.get();
    outermost(work);
    RUNS.get() - before
}
