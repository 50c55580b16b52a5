//! Memoized calls: from a function to this thread's table for it.

pub(crate) mod args;
pub(crate) mod fix;
mod index;
mod log;
pub(crate) mod probe;
pub(crate) mod table;

use crate::pace;
use crate::raw::shelf;
use crate::stack::{self, grow_stack};
use crate::sync::thread_local;
use args::Key;
use std::cell::Cell;
use table::{Memo, Site};

thread_local! {
    static OUTERMOST_CALLS: Cell<u64> = const { Cell::new(0) };
}

/// The number of this thread's running outermost call, from 1.
#[inline]
fn outermost_call() -> u64 {
    OUTERMOST_CALLS.with(Cell::get)
}

/// Runs `call` as part of the outermost call, which it is itself if none is running.
#[inline]
fn within_outermost_call<R>(call: impl FnOnce() -> R) -> R {
    grow_stack(|| {
        if shelf::is_open() {
            return call();
        }
        pace::begin_call();
        OUTERMOST_CALLS.with(|calls| calls.update(|n| n + 1));
        shelf::open(call)
    })
}

/// Calls `run` with the table of the function that the type `Name` stands for.
#[inline(always)]
pub fn memoized<Name, K: Key, R: Clone + Send + 'static>(
    _: Name,
    site: Site,
    run: impl FnOnce(&Memo<K, R>) -> R,
) -> R {
    #[inline(never)]
    fn slowly<Name, K: Key, R: Clone + Send + 'static>(
        site: Site,
        run: impl FnOnce(&Memo<K, R>) -> R,
    ) -> R {
        within_outermost_call(|| {
            let fetch = |run| shelf::with_table::<Name, _, _>(None, || Memo::new(site), run);
            shelf::with_cached::<Name, _, _, _>(run, |run, memo| run(memo), fetch)
        })
    }

    pace::tick();
    if !stack::has_room() {
        return slowly::<Name, K, R>(site, run);
    }
    let slowly = |run| slowly::<Name, K, R>(site, run);
    shelf::with_cached::<Name, _, _, _>(run, |run, memo| run(memo), slowly)
}
