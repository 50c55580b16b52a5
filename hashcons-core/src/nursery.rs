//! When a thread collects among the nodes that it has just made.
//!
//! Code that makes nodes and drops them at once then stays within its own cache, beside a table of
//! any size, and threads do not wait for each other's collections. Memoized code is left out: its
//! tables hold the new nodes, and it often makes a dropped one again.
//!
//! Full collections come as often as without it, so that old garbage goes too.

use crate::collect;
use crate::raw::{NURSERY, shelf};
use crate::sync::thread_local;
use std::cell::Cell;

/// The longest wait, in nurseries, after looks that found mostly live nodes.
const MAX_WAIT: usize = 128;

thread_local! {
    /// The nodes made since the last look or memo entry.
    static MADE: Cell<usize> = const { Cell::new(0) };
    /// How many nurseries to fill before the next look.
    static WAIT: Cell<usize> = const { Cell::new(1) };
}

/// Counts what this thread has made.
pub(crate) fn note(nodes: usize, entries: usize) {
    MADE.with(|made| made.update(|made| if entries > 0 { 0 } else { made.saturating_add(nodes) }));
}

/// Collects among this thread's newest nodes, if that is due.
pub(crate) fn tend() {
    let wait = WAIT.with(Cell::get);
    if MADE.with(Cell::get) < wait * NURSERY || shelf::is_open() {
        return;
    }
    MADE.with(|made| made.set(0));
    if let Some(paid) = collect::among_own() {
        WAIT.with(|next| next.set(if paid { 1 } else { (2 * wait).min(MAX_WAIT) }));
    }
}
