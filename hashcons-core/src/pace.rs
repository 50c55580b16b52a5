//! The chores between a thread's steps: collecting when it is due, and checking limits.
//!
//! Making a node and making a memoized call are steps. Each burns a unit of fuel, and only a
//! thread that has run out looks at anything shared.

use crate::collect::{self, Effort};
use crate::raw::{self, shelf, thread};
use crate::sync::thread_local;
use crate::{budget, gauge, nursery, unchecked};
use std::cell::Cell;

const MAX_FUEL: u32 = gauge::MAX_UNFLUSHED as u32;
/// Between outermost calls a collection frees more and has nothing to prune, so it waits for
/// that until it is due this many times over.
const SLACK_IN_CALL: usize = 2;

thread_local! {
    /// It doubles, so that a thread's first steps are reported soon.
    static RATION: Cell<u32> = const { Cell::new(1) };
    /// Whether a collection waits for the next outermost call.
    static POSTPONED: Cell<bool> = const { Cell::new(false) };
    /// The epoch in which this thread's memo tables were last emptied.
    static EMPTIED: Cell<usize> = const { Cell::new(0) };
    /// The epoch in which they were last emptied or pruned.
    static PRUNED: Cell<usize> = const { Cell::new(0) };
}

/// Takes a step.
#[inline(always)]
pub fn tick() {
    let (fuel, ran_out) = thread::with(|thread| thread.fuel.get()).overflowing_sub(1);
    refuel(fuel);
    if ran_out {
        do_chores();
    }
}

#[inline(always)]
fn refuel(fuel: u32) {
    thread::with(|thread| thread.fuel.set(fuel));
}

/// Has the next step do the chores.
pub(crate) fn interrupt() {
    refuel(0);
}

#[cold]
#[inline(never)]
pub(crate) fn do_chores() {
    let ration = RATION.with(|ration| ration.replace((2 * ration.get()).min(MAX_FUEL)));
    refuel(ration);
    if ration == 1 {
        gauge::note_thread();
    }
    gauge::flush();
    if raw::comparing() || std::thread::panicking() {
        return;
    }
    nursery::tend();
    let load = gauge::load();
    let due_at = if shelf::is_open() { SLACK_IN_CALL } else { 1 };
    POSTPONED.with(|flag| flag.set(load > 0 && load < due_at));
    if load > due_at {
        // Threads that outrun a collection wait for it.
        collect::run(Effort::IfStillDue);
    } else if load == due_at {
        collect::run(Effort::IfFree);
    }
    // Another thread's collection cannot reach the tables of a running call.
    let epoch = gauge::epoch();
    let due = shelf::is_open() && gauge::prune_is_due() && PRUNED.with(Cell::get) != epoch;
    if due && collect::prune_own() {
        PRUNED.with(|seen| seen.set(epoch));
    }
    // If a limit is reached and the panic is caught, it is reached again at once.
    interrupt();
    let ration = ration.min(budget::check());
    refuel(ration);
}

/// Prepares for an outermost call.
#[inline]
pub(crate) fn begin_call() {
    if POSTPONED.with(Cell::get) || EMPTIED.with(Cell::get) != gauge::epoch() {
        catch_up();
    }
}

/// Results that were in use during a collection are dropped before the next outermost call.
#[cold]
fn catch_up() {
    do_chores();
    if raw::comparing() {
        return;
    }
    let epoch = gauge::epoch();
    PRUNED.with(|seen| seen.set(epoch));
    if EMPTIED.with(|seen| seen.replace(epoch)) != epoch {
        let mut litter = shelf::Litter::new();
        shelf::empty_own(&mut litter);
        gauge::note_prune(0);
        unchecked::discard_each(&mut litter);
    }
}
