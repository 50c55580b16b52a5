//! Rough counts of what has been made, and the marks at which a collection falls due.
//!
//! Each mark lies as far beyond the last collection as that one had work to do, so collecting
//! costs a constant per node and garbage stays in proportion to what is live.

use crate::nursery;
use crate::raw::{Census, thread};
use crate::sync::{AtomicUsize, thread_local};
use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;

/// The most steps that a thread takes between two flushes.
pub(crate) const MAX_UNFLUSHED: usize = 1024;
const MIN_NODES: usize = 1 << 16;
const MIN_ENTRIES: usize = 1 << 17;
const MIN_BYTES: usize = 32 << 20;
/// Smaller values are paced by their number alone.
const BULKY: usize = 256;
/// What a thread leaves behind, in memo entries.
const THREAD_ENTRIES: usize = 64;

/// Something that threads make.
struct Gauge {
    /// How much was made since the last collection began.
    made: AtomicUsize,
    due: AtomicUsize,
}

impl Gauge {
    const fn new(due: usize) -> Gauge {
        Gauge { made: AtomicUsize::new(0), due: AtomicUsize::new(due) }
    }

    fn add(&self, amount: usize) {
        if amount > 0 {
            self.made.fetch_add(amount, Relaxed);
        }
    }

    fn load(&self) -> usize {
        self.made.load(Relaxed) / self.due.load(Relaxed)
    }
}

static NODES: Gauge = Gauge::new(MIN_NODES);
static ENTRIES: Gauge = Gauge::new(MIN_ENTRIES);
static BYTES: Gauge = Gauge::new(MIN_BYTES);
/// The nodes that are older than the last collection.
static OLD_NODES: AtomicUsize = AtomicUsize::new(0);
/// The nodes that were destroyed since the last collection.
static DESTROYED: AtomicUsize = AtomicUsize::new(0);
static THREADS: AtomicUsize = AtomicUsize::new(0);
static EPOCH: AtomicUsize = AtomicUsize::new(0);

/// A thread's own counts.
struct Tally {
    /// The entries that it has ever made. It may wrap.
    all_entries: Cell<usize>,
    /// The nodes and entries to make before pruning pays again.
    prune_in: Cell<usize>,
}

thread_local! {
    static PRESENCE: Presence = {
        THREADS.fetch_add(1, Relaxed);
        Presence
    };
    static TALLY: Tally = const { Tally { all_entries: Cell::new(0), prune_in: Cell::new(0) } };
}

#[inline(always)]
pub(crate) fn note_node<T>() {
    thread::with(|thread| {
        thread.new_nodes.update(|n| n + 1);
        if size_of::<T>() > BULKY {
            thread.new_bytes.update(|n| n.saturating_add(size_of::<T>()));
        }
    });
}

#[inline(always)]
pub(crate) fn note_entries(count: usize) {
    thread::with(|thread| thread.new_entries.update(|n| n + count));
}

/// Counts a thread among those that take steps, until it ends.
struct Presence;

impl Drop for Presence {
    fn drop(&mut self) {
        flush();
        THREADS.fetch_sub(1, Relaxed);
    }
}

/// Notes a thread's first step.
pub(crate) fn note_thread() {
    // It may be ending already.
    _ = PRESENCE.try_with(|_| ());
    ENTRIES.add(THREAD_ENTRIES);
}

/// How many nodes other threads may have made that [`nodes`] does not count yet.
pub(crate) fn uncertainty() -> usize {
    THREADS.load(Relaxed).saturating_sub(1) * MAX_UNFLUSHED
}

/// Adds this thread's counts to those of the process.
pub(crate) fn flush() {
    let (nodes, entries, bytes) = thread::with(|thread| {
        (thread.new_nodes.take(), thread.new_entries.take(), thread.new_bytes.take())
    });
    NODES.add(nodes);
    ENTRIES.add(entries);
    BYTES.add(bytes);
    nursery::note(nodes, entries);
    TALLY.with(|tally| {
        tally.all_entries.update(|n| n.wrapping_add(entries));
        tally.prune_in.update(|n| n.saturating_sub(nodes + entries));
    });
}

/// The nodes in all tables, garbage included.
pub(crate) fn nodes() -> usize {
    (OLD_NODES.load(Relaxed) + NODES.made.load(Relaxed)).saturating_sub(DESTROYED.load(Relaxed))
}

/// Counts nodes that went outside a full collection.
pub(crate) fn note_destroyed(nodes: usize) {
    flush();
    DESTROYED.fetch_add(nodes, Relaxed);
}

/// The memo entries that all threads have made since the last collection.
pub(crate) fn recent_entries() -> usize {
    ENTRIES.made.load(Relaxed)
}

/// The memo entries that this thread has ever made. It may wrap.
pub(crate) fn own_entries() -> usize {
    TALLY.with(|tally| tally.all_entries.get())
}

/// How many times over a collection is due.
pub(crate) fn load() -> usize {
    NODES.load().max(ENTRIES.load()).max(BYTES.load())
}

pub(crate) fn is_due() -> bool {
    load() > 0
}

/// The number of collections that have begun.
#[inline]
pub(crate) fn epoch() -> usize {
    EPOCH.load(Relaxed)
}

pub(crate) fn begin_collection() {
    flush();
    EPOCH.fetch_add(1, Relaxed);
    OLD_NODES.fetch_add(NODES.made.swap(0, Relaxed), Relaxed);
    ENTRIES.made.store(0, Relaxed);
    BYTES.made.store(0, Relaxed);
}

pub(crate) fn end_collection(left: Census) {
    flush();
    // The census takes in most of what was made meanwhile.
    let old = left.nodes.saturating_sub(NODES.made.load(Relaxed));
    OLD_NODES.store(old, Relaxed);
    DESTROYED.store(0, Relaxed);
    let work = old.max(left.slots / 4);
    NODES.due.store(work.max(MIN_NODES), Relaxed);
    ENTRIES.due.store((2 * work).max(MIN_ENTRIES), Relaxed);
    BYTES.due.store(left.bytes.max(MIN_BYTES), Relaxed);
}

pub(crate) fn prune_is_due() -> bool {
    TALLY.with(|tally| tally.prune_in.get() == 0)
}

pub(crate) fn note_prune(entries_kept: usize) {
    TALLY.with(|tally| tally.prune_in.set(entries_kept));
}
