//! Pages of equal slots. A thread takes a page, and fills its free slots without a lock.

use super::header::{Header, LAST_GENERATION};
use super::{beat, os};
use crate::sync::Mutex;
use std::alloc::Layout;
use std::ptr::NonNull;

/// The nodes that share a stamp, whose parents share a shard. This many leave that shard well
/// filled, and small enough for the processor's cache.
pub(super) const STAMP_NODES: usize = 3072;
const PAGE_BYTES: usize = 96 << 10;
const MAX_CHUNK_BYTES: usize = 16 << 20;
/// The header that follows the pages of a chunk, for [`SlotPtr::next`].
const TAIL: usize = size_of::<Header>();
/// Empty pages that are not worth a system call to give back.
const SPARE_PAGES: usize = 8;
/// Ids and table entries have room for this much of an address. No system maps higher unless it
/// is asked to.
pub(super) const ADDRESS_BITS: u32 = 48;

/// Consecutive slots of a page.
#[derive(Clone, Copy)]
pub(super) struct Span {
    base: NonNull<u8>,
    stride: usize,
    slots: usize,
}

// SAFETY: a span gives access to headers alone, which are atomic.
unsafe impl Send for Span {}

impl Span {
    pub(super) const NONE: Span = Span { base: NonNull::dangling(), stride: 0, slots: 0 };

    /// The pointers may be used for the whole slot.
    pub(super) fn slots(self) -> impl DoubleEndedIterator<Item = SlotPtr> + ExactSizeIterator {
        // SAFETY: the offset is within the page.
        (0..self.slots).map(move |i| SlotPtr(unsafe { self.base.add(i * self.stride) }.cast()))
    }

    /// Takes the first slot off.
    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<SlotPtr> {
        self.slots = self.slots.checked_sub(1)?;
        let first = self.base;
        // SAFETY: the next slot is at most the one that follows the chunk's pages.
        self.base = unsafe { first.add(self.stride) };
        Some(SlotPtr(first.cast()))
    }

    /// Lists the runs of free slots, the first of them last.
    fn free_runs(self, runs: &mut Vec<Span>) {
        let is_free = |slot: SlotPtr| slot.header().state().is_free();
        let mut rest = self;
        while let Some(last) = rest.slots().rposition(is_free) {
            rest.slots = last;
            let first = rest.slots().rposition(|slot| !is_free(slot)).map_or(0, |used| used + 1);
            // SAFETY: the offset is within the page.
            let base = unsafe { self.base.add(first * self.stride) };
            runs.push(Span { base, slots: last + 1 - first, ..self });
            rest.slots = first;
        }
    }

    fn is_empty(self) -> bool {
        self.slots().all(|slot| slot.header().state().is_free())
    }
}

/// The address of a slot, in whatever state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct SlotPtr(NonNull<Header>);

// SAFETY: by itself it gives access to the header alone, which is atomic.
unsafe impl Send for SlotPtr {}
// SAFETY: as above.
unsafe impl Sync for SlotPtr {}

#[repr(C)]
pub(super) struct Slot<T> {
    header: Header,
    value: T,
}

impl SlotPtr {
    /// # Safety
    ///
    /// `pointer` came from [`SlotPtr::as_ptr`].
    #[inline]
    pub(super) unsafe fn from_ptr(pointer: *mut Header) -> SlotPtr {
        // SAFETY: so it is not null.
        SlotPtr(unsafe { NonNull::new_unchecked(pointer) })
    }

    /// # Safety
    ///
    /// `address` is that of a slot.
    #[inline]
    pub(super) unsafe fn from_address(address: usize) -> SlotPtr {
        // SAFETY: the slab exposes the provenance of its memory.
        unsafe { SlotPtr::from_ptr(std::ptr::with_exposed_provenance_mut(address)) }
    }

    #[inline]
    pub(super) fn as_ptr(self) -> *mut Header {
        self.0.as_ptr()
    }

    #[inline]
    pub(super) fn header(self) -> &'static Header {
        // SAFETY: slots stay (invariant 1).
        unsafe { self.0.as_ref() }
    }

    /// The slot that follows.
    ///
    /// # Safety
    ///
    /// This is a slot for `T`, and is in a page.
    #[inline]
    pub(super) unsafe fn next<T>(self) -> SlotPtr {
        // SAFETY: the pages of a chunk adjoin, and are followed by a slot that stays free.
        SlotPtr(unsafe { self.0.byte_add(size_of::<Slot<T>>()) })
    }

    /// Where the value is, if this is a slot for `T`.
    #[inline]
    pub(super) fn value<T>(self) -> *mut T {
        self.as_ptr().wrapping_byte_add(std::mem::offset_of!(Slot<T>, value)).cast()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    /// A thread is filling it.
    Taken,
    /// It may hold nodes.
    Shelved,
    /// All of its slots are free.
    Empty,
}

struct Page {
    span: Span,
    generation: u32,
    /// When it was last taken.
    taken_at: usize,
    usage: Use,
}

impl Page {
    fn visit(&self, index: usize) -> Visit {
        let shelved_at = (self.usage == Use::Shelved).then_some(self.generation);
        Visit { span: self.span, taken_at: self.taken_at, page: index, shelved_at }
    }
}

#[derive(Default)]
struct Pages {
    all: Vec<Page>,
    /// Pages that may have free slots, if they are still shelved; the last is tried first.
    promising: Vec<usize>,
    empty: Vec<usize>,
    /// Empty pages whose memory is the system's.
    untouched: Vec<usize>,
}

/// The memory of one type's nodes.
pub(super) struct Slab {
    slot: Layout,
    pages: Mutex<Pages>,
}

/// A page that a thread may fill.
pub(super) struct Taken {
    pub(super) page: usize,
    pub(super) generation: u32,
    /// How many are free.
    pub(super) slots: usize,
}

/// A page that may hold nodes, as a sweep found it.
pub(super) struct Visit {
    pub(super) span: Span,
    pub(super) taken_at: usize,
    page: usize,
    /// Its generation, unless a thread was filling it.
    shelved_at: Option<u32>,
}

impl Slab {
    pub(super) fn of<T>() -> Slab {
        Slab { slot: Layout::new::<Slot<T>>(), pages: Mutex::default() }
    }

    pub(super) fn slot_bytes(&self) -> usize {
        self.slot.size()
    }

    /// Maps about as many pages again as there are, up to a bound.
    fn grow(&self, pages: &mut Pages) {
        let stride = self.slot.size();
        let slots = (PAGE_BYTES / stride).clamp(1, STAMP_NODES);
        let bytes = slots * stride;
        let mut size = (pages.all.len() * bytes).min(MAX_CHUNK_BYTES).max(bytes + TAIL);
        if size >= os::HUGE {
            size = size.next_multiple_of(os::HUGE);
        }
        let layout =
            Layout::from_size_align(size, self.slot.align()).expect("a node fits in memory");
        let chunk = os::map(layout);
        assert!(
            (chunk.addr().get() + size) as u64 <= 1 << ADDRESS_BITS,
            "memory was mapped above 2^48"
        );
        let first = pages.all.len();
        pages.all.extend((0..(size - TAIL) / bytes).map(|i| {
            // SAFETY: the offset is within the chunk.
            let base = unsafe { chunk.add(i * bytes) };
            Page {
                span: Span { base, stride, slots },
                generation: 0,
                taken_at: 0,
                usage: Use::Empty,
            }
        }));
        pages.untouched.extend((first..pages.all.len()).rev());
    }

    /// Hands out a page, and lists its free slots in `free`, the first of them last.
    pub(super) fn take(&self, free: &mut Vec<Span>, now: usize) -> Taken {
        let mut pages = self.pages.lock();
        loop {
            let pages = &mut *pages;
            let mut promising = std::iter::from_fn(|| pages.promising.pop());
            let next = promising.find(|&index| pages.all[index].usage == Use::Shelved);
            let next = next.or_else(|| pages.empty.pop());
            let Some(index) = next.or_else(|| pages.untouched.pop()) else {
                self.grow(pages);
                continue;
            };
            let page = &mut pages.all[index];
            if page.generation == LAST_GENERATION {
                continue;
            }
            if page.usage == Use::Empty {
                free.push(page.span);
            } else {
                page.span.free_runs(free);
            }
            let slots = free.iter().map(|run| run.slots).sum();
            if slots * 8 < page.span.slots {
                free.clear();
                continue;
            }
            page.usage = Use::Taken;
            page.generation += 1;
            page.taken_at = now;
            return Taken { page: index, generation: page.generation, slots };
        }
    }

    pub(super) fn shelve(&self, index: usize, has_room: bool) {
        let mut pages = self.pages.lock();
        pages.all[index].usage = Use::Shelved;
        if has_room {
            pages.promising.push(index);
        }
    }

    /// The pages that may have gained nodes since a time.
    pub(super) fn visits(&self, since: usize) -> Vec<Visit> {
        let pages = self.pages.lock();
        let used = pages.all.iter().enumerate().filter(|(_, page)| match page.usage {
            Use::Taken => true,
            Use::Shelved => page.taken_at >= since,
            Use::Empty => false,
        });
        used.map(|(index, page)| page.visit(index)).collect()
    }

    /// The pages with these indices.
    pub(super) fn visits_to(&self, indices: &[usize]) -> Vec<Visit> {
        let pages = self.pages.lock();
        indices.iter().map(|&index| pages.all[index].visit(index)).collect()
    }

    /// Offers these pages first, after slots of theirs were freed.
    pub(super) fn offer(&self, indices: &[usize]) {
        let pages = &mut *self.pages.lock();
        pages.promising.extend(indices.iter().filter(|&&i| pages.all[i].usage == Use::Shelved));
    }

    /// Offers every shelved page again, after slots were freed. Pages found empty are left out of
    /// later sweeps.
    pub(super) fn reopen(&self) {
        let mut emptied = self.visits(0);
        emptied.retain(|visit| {
            beat();
            visit.shelved_at.is_some() && visit.span.is_empty()
        });
        let pages = &mut *self.pages.lock();
        for visit in emptied.iter().rev() {
            let page = &mut pages.all[visit.page];
            // An unchanged generation shows that nobody has taken the page since it was read.
            if page.usage == Use::Shelved && visit.shelved_at == Some(page.generation) {
                page.usage = Use::Empty;
                if page.generation == LAST_GENERATION {
                    release(page);
                } else {
                    pages.empty.push(visit.page);
                }
            }
        }
        let shelved = (0..pages.all.len()).rev().filter(|&i| pages.all[i].usage == Use::Shelved);
        pages.promising = shelved.collect();
    }

    /// The slots of the pages that a sweep has to read, and that no thread is filling.
    pub(super) fn shelved_slots(&self) -> usize {
        let pages = self.pages.lock();
        pages.all.iter().filter(|page| page.usage == Use::Shelved).map(|page| page.span.slots).sum()
    }

    /// Gives the memory of empty pages back to the system, and tells whether there was any.
    pub(super) fn shrink(&self) -> bool {
        let pages = &mut *self.pages.lock();
        let surplus = pages.empty.len().saturating_sub(SPARE_PAGES);
        for index in pages.empty.drain(..surplus) {
            release(&pages.all[index]);
            pages.untouched.push(index);
        }
        surplus > 0
    }
}

fn release(page: &Page) {
    assert!(page.usage == Use::Empty);
    // SAFETY: free slots hold nothing, their headers are zero already, and nobody can take the
    // page while we borrow it from under the slab's lock.
    unsafe { os::release(page.span.base, page.span.slots * page.span.stride) };
}
