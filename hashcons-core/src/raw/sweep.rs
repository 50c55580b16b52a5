//! Destroying garbage. Sweeps take no lock while destructors run, and any number may overlap.

use super::header::Stamp;
use super::slab::SlotPtr;
use super::table::{self, Census};
use super::{Id, comparing, cursor, os, thread};
use crate::sync::AtomicUsize;
use std::any::Any;
use std::cell::RefCell;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering::Relaxed;

pub(crate) type Panic = Box<dyn Any + Send>;
pub(super) type Destructor = unsafe fn(SlotPtr);

/// # Safety
///
/// `slot` is a slot for `T` that the caller has condemned.
pub(super) unsafe fn destroy<T>(slot: SlotPtr) {
    // SAFETY: the value is initialized, and nobody else can reach it.
    unsafe { slot.value::<T>().drop_in_place() };
    os::set_usable(slot.value::<T>(), false);
}

/// Slots whose last handle went during a thread's sweep: a list in place of recursion.
pub(super) struct Orphans(RefCell<ManuallyDrop<Vec<(SlotPtr, Destructor)>>>);

impl Orphans {
    pub(super) const fn new() -> Orphans {
        Orphans(RefCell::new(ManuallyDrop::new(Vec::new())))
    }
}

/// Whether this thread is in a sweep.
#[inline]
pub(super) fn sweeping() -> bool {
    thread::with(|thread| thread.sweeping.get())
}

/// Notes that a slot has lost its last handle.
///
/// # Safety
///
/// `destructor` is the one for the slot's type.
#[inline]
pub(super) unsafe fn orphaned(slot: SlotPtr, destructor: Destructor) {
    #[inline(never)]
    fn push(slot: SlotPtr, destructor: Destructor) {
        thread::with(|thread| thread.orphans.0.borrow_mut().push((slot, destructor)));
    }
    if sweeping() {
        push(slot, destructor);
    }
}

static HEARTBEAT: AtomicUsize = AtomicUsize::new(0);

/// A number that keeps changing while any sweep makes progress.
pub(crate) fn heartbeat() -> usize {
    HEARTBEAT.load(Relaxed)
}

/// Shows progress, if this thread is in a sweep.
#[inline]
pub(crate) fn beat() {
    if sweeping() {
        HEARTBEAT.store(heartbeat().wrapping_add(1), Relaxed);
    }
}

/// The nodes that have died since the last purge, roughly.
static UNPURGED: AtomicUsize = AtomicUsize::new(0);

/// This thread's sweep.
pub(crate) struct Sweep {
    began: Stamp,
    /// How many nodes younger than the sweep it may still destroy. Destructors can make garbage
    /// whose destructors make more, without end.
    allowance: usize,
    destroyed: usize,
    /// The nodes that it has destroyed, while someone asks for them.
    deaths: Option<Vec<Id>>,
    panic: Option<Panic>,
    not_send: PhantomData<*const ()>,
}

impl Sweep {
    /// `None` from within another sweep or a payload's `Eq`.
    pub(crate) fn begin() -> Option<Sweep> {
        if comparing() || thread::with(|thread| thread.sweeping.replace(true)) {
            return None;
        }
        let began = cursor::now();
        Some(Sweep {
            began,
            allowance: 1 << 16,
            destroyed: 0,
            deaths: None,
            panic: None,
            not_send: PhantomData,
        })
    }

    /// Runs users' code. A panic is put off until the sweep has ended.
    #[inline]
    pub(crate) fn contain(&mut self, code: impl FnOnce(&mut Sweep)) {
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| code(self))) {
            self.panic.get_or_insert(panic);
        }
    }

    pub(crate) fn destroyed(&self) -> usize {
        self.destroyed
    }

    /// Starts a work list, which begins as `first` and gains each node that is destroyed.
    pub(crate) fn list_deaths(&mut self, first: Vec<Id>) {
        self.deaths = Some(first);
    }

    /// Takes a node off the work list. The list ends when it is empty.
    pub(crate) fn next_death(&mut self) -> Option<Id> {
        self.deaths.take_if(|deaths| deaths.is_empty());
        self.deaths.as_mut()?.pop()
    }

    /// Destroys each node that has no handle, and all that this leaves without one. It looks at
    /// the pages of the `newest` nodes at least.
    pub(crate) fn scan(&mut self, newest: usize) {
        let since = cursor::time_before(newest);
        let tables = table::all();
        let visits: Vec<_> = tables.iter().map(|table| table.slab().visits(since)).collect();
        // Stamps wrap, so any of these may be taken for young.
        self.allowance += 2 * visits.iter().flatten().map(|v| v.span.slots().len()).sum::<usize>();
        self.settle();
        for (table, visits) in tables.iter().zip(visits) {
            let destructor = table.destructor();
            for visit in visits {
                beat();
                for slot in visit.span.slots() {
                    if slot.header().peek().is_garbage() {
                        // SAFETY: the slot and the destructor are of one table.
                        unsafe { self.reap(slot, destructor) };
                        self.settle();
                    }
                }
            }
        }
    }

    /// Destroys the nodes whose last handle this thread has dropped since the sweep began.
    #[inline]
    pub(crate) fn settle(&mut self) {
        while let Some((slot, destructor)) =
            thread::with(|thread| thread.orphans.0.borrow_mut().pop())
        {
            // SAFETY: `orphaned` was promised as much, and a slot keeps its type.
            unsafe { self.reap(slot, destructor) };
        }
    }

    /// # Safety
    ///
    /// `destructor` is the one for the slot's type.
    #[inline]
    unsafe fn reap(&mut self, slot: SlotPtr, destructor: Destructor) {
        let state = slot.header().peek();
        let young = usize::from(self.began.later(state.stamp()) == state.stamp());
        if young <= self.allowance && slot.header().condemn(state) {
            self.allowance -= young;
            self.destroyed += 1;
            if let Some(deaths) = &mut self.deaths {
                deaths.push(Id::at(slot, state));
            }
            beat();
            // SAFETY: we have just condemned it.
            self.contain(|_| unsafe { destructor(slot) });
            slot.header().bury();
        }
    }

    /// Ends the sweep, and leaves the slots of its dead to a later one. Returns their number, and
    /// the first panic that was put off.
    pub(crate) fn leave(mut self) -> (usize, Option<Panic>) {
        self.settle();
        UNPURGED.fetch_add(self.destroyed, Relaxed);
        (self.destroyed, self.panic.take())
    }

    /// Frees the slots of dead nodes, unless they are fewer than `tolerated`: that takes a look at
    /// every entry. Returns what is left, and the first panic that was put off.
    pub(crate) fn finish(mut self, tolerated: usize) -> (Census, Option<Panic>) {
        self.settle();
        let tables = table::all();
        if UNPURGED.fetch_add(self.destroyed, Relaxed) + self.destroyed >= tolerated {
            UNPURGED.store(0, Relaxed);
            tables.iter().for_each(|table| table.purge());
        }
        let mut census = Census::default();
        tables.iter().for_each(|table| table.count(&mut census));
        (census, self.panic.take())
    }

    /// Gives unused memory back to the system.
    pub(crate) fn shrink() -> bool {
        table::all().iter().filter(|table| table.slab().shrink()).count() > 0
    }
}

impl Drop for Sweep {
    fn drop(&mut self) {
        thread::with(|thread| thread.sweeping.set(false));
        thread::with(|thread| **thread.orphans.0.borrow_mut() = Vec::new());
    }
}
