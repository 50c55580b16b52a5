//! The state that a thread touches at every step.
//!
//! It is one thread-local because a library pays for finding each. It has no destructor, so it
//! serves until the thread's very end.

use super::cache::TypeCache;
use super::shelf::Tables;
use super::sweep::Orphans;
use crate::sync::thread_local;
use std::cell::Cell;
use std::ptr::NonNull;

/// Each field belongs to the module that is named beside it.
pub(crate) struct Thread {
    /// `pace`: the steps until the next chores.
    pub(crate) fuel: Cell<u32>,
    /// `stack`: the start and length of a range of addresses at which the stack has room.
    pub(crate) roomy: Cell<(usize, usize)>,
    /// `gauge`: the nodes, memo entries and bytes that are not in the gauges yet.
    pub(crate) new_nodes: Cell<usize>,
    pub(crate) new_entries: Cell<usize>,
    pub(crate) new_bytes: Cell<usize>,
    /// `unchecked`
    pub(crate) unchecked: Cell<bool>,
    /// `any`
    pub(super) tracing: Cell<bool>,
    /// `local`
    pub(super) comparing: Cell<bool>,
    pub(super) node_tables: TypeCache,
    /// `shelf`
    pub(super) open_shelf: Cell<Option<NonNull<Tables>>>,
    pub(super) memo_tables: TypeCache,
    /// `pulse`: whether it is in a sweep that others may be waiting for.
    pub(super) answering: Cell<bool>,
    /// `sweep`
    pub(super) sweeping: Cell<bool>,
    pub(super) orphans: Orphans,
}

thread_local! {
    static THREAD: Thread = const {
        Thread {
            fuel: Cell::new(0),
            roomy: Cell::new((0, 0)),
            new_nodes: Cell::new(0),
            new_entries: Cell::new(0),
            new_bytes: Cell::new(0),
            unchecked: Cell::new(false),
            tracing: Cell::new(false),
            comparing: Cell::new(false),
            node_tables: TypeCache::new(),
            open_shelf: Cell::new(None),
            memo_tables: TypeCache::new(),
            answering: Cell::new(false),
            sweeping: Cell::new(false),
            orphans: Orphans::new(),
        }
    };
}

#[inline(always)]
pub(crate) fn with<R>(f: impl FnOnce(&Thread) -> R) -> R {
    THREAD.with(f)
}
