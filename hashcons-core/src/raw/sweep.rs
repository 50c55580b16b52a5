//! Destroying garbage. No table is locked while destructors run, and sweeps may overlap freely.

use super::header::Stamp;
use super::registry::{self, AnyTable, Census};
use super::slab::{SlotPtr, Span, Visit};
use super::{Id, beat, comparing, cursor, local, os, thread};
use crate::sync::{AtomicBool, AtomicUsize};
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering::Relaxed;

pub(crate) type Panic = Box<dyn Any + Send>;
pub(super) type Destructor = unsafe fn(SlotPtr);

/// Keeps `panic` unless there is an earlier one.
#[cold]
pub(crate) fn keep_first(first: &mut Option<Panic>, panic: Panic) {
    if first.is_none() {
        *first = Some(panic);
    } else {
        dismiss(panic);
    }
}

/// Drops `panic`, although even that may panic.
#[cold]
pub(crate) fn dismiss(panic: Panic) {
    if let Err(again) = catch_unwind(AssertUnwindSafe(|| drop(panic))) {
        std::mem::forget(again);
    }
}

/// # Safety
///
/// `slot` is a slot for `T` that the caller has condemned.
#[inline]
pub(super) unsafe fn destroy<T>(slot: SlotPtr) {
    // SAFETY: the value is initialized, and nobody else can reach it.
    unsafe { slot.value::<T>().drop_in_place() };
    os::set_usable(slot.value::<T>(), false);
}

/// Slots whose last handle went during a thread's sweep: a list in place of recursion.
pub(super) struct Orphans {
    list: RefCell<ManuallyDrop<Vec<(SlotPtr, Destructor)>>>,
    /// The start and length of the addresses that the sweep is about to read anyway.
    ahead: Cell<(usize, usize)>,
}

impl Orphans {
    pub(super) const fn new() -> Orphans {
        Orphans { list: RefCell::new(ManuallyDrop::new(Vec::new())), ahead: Cell::new((0, 0)) }
    }
}

/// A sweep reads on rather than follow orphans, until it has this many.
const MAX_ORPHANS: usize = 1 << 14;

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
    fn note(slot: SlotPtr, destructor: Destructor) {
        let (start, length) = thread::with(|thread| thread.orphans.ahead.get());
        if slot.as_ptr().addr().wrapping_sub(start) >= length {
            push(slot, destructor);
        }
    }
    #[inline(never)]
    fn push(slot: SlotPtr, destructor: Destructor) {
        thread::with(|thread| thread.orphans.list.borrow_mut().push((slot, destructor)));
    }
    if sweeping() {
        note(slot, destructor);
    }
}

/// The nodes that have died since the last purge, roughly.
static UNPURGED: AtomicUsize = AtomicUsize::new(0);
/// Whether slots have been freed in pages that have not been offered again.
static STRANDED: AtomicBool = AtomicBool::new(false);

/// This thread's sweep.
pub(crate) struct Sweep {
    began: Stamp,
    /// How many nodes younger than the sweep it may still destroy. Destructors can make garbage
    /// whose destructors make more, without end.
    allowance: usize,
    destroyed: usize,
    /// The slots that it has freed before its end.
    purged: usize,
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
            purged: 0,
            deaths: None,
            panic: None,
            not_send: PhantomData,
        })
    }

    /// From now on it answers those who wait for sweeps.
    pub(crate) fn take_questions(&self) {
        thread::with(|thread| thread.answering.set(true));
    }

    /// Runs users' code, and tells whether it returned. A panic is put off until the sweep ends.
    #[inline]
    pub(crate) fn contain(&mut self, code: impl FnOnce(&mut Sweep)) -> bool {
        let outcome = catch_unwind(AssertUnwindSafe(|| code(self)));
        outcome.map_err(|panic| keep_first(&mut self.panic, panic)).is_ok()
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
        let tables = registry::all();
        let visits: Vec<_> = tables.iter().map(|table| table.slab().visits(since)).collect();
        self.read(tables.into_iter().zip(visits).collect());
    }

    /// The same among the last [`NURSERY`](super::NURSERY) nodes or so of this thread. If most were
    /// garbage, it frees their slots, and tells so.
    pub(crate) fn scan_own(&mut self) -> bool {
        let locals = local::all();
        let young = locals.iter().map(|local| (local, local.cursor().borrow_mut().take_young()));
        let young = Vec::from_iter(young.filter(|(_, young)| young.slots > 0));
        let visits = young
            .iter()
            .map(|(local, young)| (local.table(), local.table().slab().visits_to(&young.pages)));
        self.read(visits.collect());
        let made: usize = young.iter().map(|(_, young)| young.slots).sum();
        if self.destroyed <= made / 2 {
            return false;
        }
        for (local, young) in &young {
            let purged = local.table().purge_young(young);
            local.cursor().borrow_mut().renew_stamp(young.slots.saturating_sub(purged));
            self.purged += purged;
        }
        STRANDED.store(true, Relaxed);
        true
    }

    /// Reads from the newest slot to the oldest, and so mostly meets a parent before its children.
    fn read(&mut self, tables: Vec<(&dyn AnyTable, Vec<Visit>)>) {
        // Stamps wrap, so any of these may be taken for young.
        let visits = tables.iter().flat_map(|(_, visits)| visits);
        self.allowance += 2 * visits.map(|visit| visit.span.slots().len()).sum::<usize>();
        for (table, mut visits) in tables {
            visits.sort_by_key(|visit| visit.taken_at);
            for visit in visits.iter().rev() {
                beat();
                // SAFETY: the page is of that table.
                unsafe { table.reap(visit.span, self) };
                if thread::with(|thread| thread.orphans.list.borrow().len()) > MAX_ORPHANS {
                    self.settle();
                }
            }
        }
        self.settle();
    }

    /// Destroys the garbage of a page.
    ///
    /// # Safety
    ///
    /// Its slots are for `T`.
    pub(super) unsafe fn reap_page<T>(&mut self, page: Span) {
        let ahead = |range| thread::with(|thread| thread.orphans.ahead.set(range));
        let start = page.slots().next().map_or(0, |first| first.as_ptr().addr());
        for slot in page.slots().rev() {
            if slot.header().condemn(slot.header().peek()) {
                ahead((start, slot.as_ptr().addr() - start));
                // SAFETY: it is a slot for `T`, and we have just condemned it.
                self.bury(slot, || unsafe { destroy::<T>(slot) });
            }
        }
        ahead((0, 0));
    }

    /// Takes a dying slot to dead.
    #[inline(always)]
    fn bury(&mut self, slot: SlotPtr, destroy: impl FnOnce()) {
        self.destroyed += 1;
        beat();
        self.contain(|_| destroy());
        slot.header().bury();
    }

    /// Destroys the nodes whose last handle this thread has dropped since the sweep began.
    #[inline]
    pub(crate) fn settle(&mut self) {
        while let Some((slot, destructor)) =
            thread::with(|thread| thread.orphans.list.borrow_mut().pop())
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
            if let Some(deaths) = &mut self.deaths {
                deaths.push(Id::at(slot, state));
            }
            // SAFETY: we have just condemned it.
            self.bury(slot, || unsafe { destructor(slot) });
        }
    }

    /// Ends the sweep, and leaves the slots of its dead to a later one. Returns their number, and
    /// the first panic that was put off.
    pub(crate) fn leave(mut self) -> (usize, Option<Panic>) {
        self.settle();
        UNPURGED.fetch_add(self.destroyed.saturating_sub(self.purged), Relaxed);
        (self.destroyed, self.panic.take())
    }

    /// Frees the slots of dead nodes, unless they are fewer than `tolerated`: that takes a look at
    /// every entry. Either way, slots that were freed earlier are offered again. Returns what is
    /// left, and the first panic that was put off.
    pub(crate) fn finish(mut self, tolerated: usize) -> (Census, Option<Panic>) {
        self.settle();
        let tables = registry::all();
        let purge = UNPURGED.fetch_add(self.destroyed, Relaxed) + self.destroyed >= tolerated;
        if purge {
            UNPURGED.store(0, Relaxed);
            tables.iter().for_each(|table| table.purge());
        }
        if STRANDED.swap(false, Relaxed) || purge {
            tables.iter().for_each(|table| table.slab().reopen());
        }
        let mut census = Census::default();
        tables.iter().for_each(|table| table.count(&mut census));
        (census, self.panic.take())
    }

    /// Gives unused memory back to the system.
    pub(crate) fn shrink() -> bool {
        registry::all().iter().filter(|table| table.slab().shrink()).count() > 0
    }
}

impl Drop for Sweep {
    fn drop(&mut self) {
        thread::with(|thread| thread.sweeping.set(false));
        thread::with(|thread| thread.answering.set(false));
        thread::with(|thread| **thread.orphans.list.borrow_mut() = Vec::new());
    }
}
