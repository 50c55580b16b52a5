//! Counted and weak pointers to nodes.

use super::header::{GENERATION, State};
use super::key::KeyHasher;
use super::slab::SlotPtr;
use super::{any, os, sweep};
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::num::NonZeroU64;

/// Invariant in `T`, so that a pointer never changes tables, and with the auto traits of `Arc<T>`.
type Marker<T> = PhantomData<(std::sync::Arc<T>, fn(T) -> T)>;

/// One count on a node.
pub(crate) struct Ref<T> {
    slot: SlotPtr,
    marker: Marker<T>,
}

impl<T> Ref<T> {
    /// # Safety
    ///
    /// `slot` is a slot for `T`, and the caller hands over a count on it, or it is pinned.
    #[inline]
    pub(super) unsafe fn adopt(slot: SlotPtr) -> Self {
        Ref { slot, marker: PhantomData }
    }

    /// Whichever node is in `slot` now, if any.
    ///
    /// # Safety
    ///
    /// `slot` is a slot for `T`.
    #[inline]
    pub(super) unsafe fn revive(slot: SlotPtr) -> Option<Self> {
        // SAFETY: the count was just taken.
        slot.header().try_retain(|_| true).then(|| unsafe { Ref::adopt(slot) })
    }

    #[inline]
    pub(super) fn slot(&self) -> SlotPtr {
        self.slot
    }

    #[inline]
    pub(crate) fn get(&self) -> &T {
        // SAFETY: our count keeps the slot live, and a live value is never written.
        unsafe { &*self.slot.value() }
    }

    #[inline]
    pub(crate) fn id(&self) -> Id {
        Id::of(self.slot)
    }

    #[inline]
    pub(crate) fn locality(&self) -> Locality {
        Locality(self.slot.as_ptr().addr())
    }

    #[inline]
    pub(crate) fn downgrade(&self) -> WeakRef<T> {
        WeakRef { id: self.id(), marker: PhantomData }
    }
}

impl<T> Clone for Ref<T> {
    #[inline]
    fn clone(&self) -> Self {
        self.slot.header().retain();
        // SAFETY: the count was just taken.
        unsafe { Ref::adopt(self.slot) }
    }
}

impl<T> Drop for Ref<T> {
    #[inline]
    fn drop(&mut self) {
        if self.slot.header().release() {
            // SAFETY: it is a slot for `T`.
            unsafe { sweep::orphaned(self.slot, sweep::destroy::<T>) };
        }
    }
}

impl<T> PartialEq for Ref<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.slot == other.slot
    }
}

impl<T> Hash for Ref<T> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        if let Some(hasher) = KeyHasher::<true>::recognize(state) {
            return hasher.write_child(self);
        }
        if let Some(hasher) = KeyHasher::<false>::recognize(state) {
            return hasher.write_child(self);
        }
        state.write_usize(self.slot.as_ptr().addr());
        any::report(self);
    }
}

/// Where a node is. It only guides placement and prefetching.
#[derive(Clone, Copy)]
pub struct Locality(usize);

impl Locality {
    /// The address in units of a typical node.
    #[inline(always)]
    pub(crate) fn number(self) -> usize {
        self.0 / 32
    }

    #[inline(always)]
    pub(crate) fn prefetch(self) {
        os::prefetch(std::ptr::without_provenance::<u8>(self.0));
    }
}

/// A slot's address and generation, which no two nodes ever share (invariant 4).
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Id(NonZeroU64);

impl Id {
    /// The id of the node in `slot`, on which the caller has a count.
    #[inline]
    pub(super) fn of(slot: SlotPtr) -> Id {
        Id::at(slot, slot.header().peek())
    }

    /// The id of the node that was in `slot` when that had this live state.
    #[inline]
    pub(super) fn at(slot: SlotPtr, state: State) -> Id {
        let bits = state.generation() | slot.as_ptr().addr() as u64 >> 3;
        // SAFETY: a slot's address is a non-zero multiple of eight.
        Id(unsafe { NonZeroU64::new_unchecked(bits) })
    }

    #[inline]
    pub(crate) fn bits(self) -> u64 {
        self.0.get()
    }

    #[inline]
    pub(crate) fn locality(self) -> Locality {
        Locality(self.slot().as_ptr().addr())
    }

    #[inline]
    fn slot(self) -> SlotPtr {
        let address = ((self.bits() & !GENERATION) << 3) as usize;
        // SAFETY: this undoes `Id::of`.
        unsafe { SlotPtr::from_address(address) }
    }

    /// Whether the node has yet to be collected.
    #[inline]
    pub(crate) fn exists(self) -> bool {
        let state = self.slot().header().peek();
        state.is_live() && state.generation() == self.bits() & GENERATION
    }
}

/// The id of a node of type `T`.
pub(crate) struct WeakRef<T> {
    id: Id,
    marker: Marker<T>,
}

impl<T> WeakRef<T> {
    #[inline]
    pub(crate) fn id(&self) -> Id {
        self.id
    }

    #[inline]
    pub(crate) fn upgrade(&self) -> Option<Ref<T>> {
        let (slot, generation) = (self.id.slot(), self.id.bits() & GENERATION);
        let same = slot.header().try_retain(|state| state.generation() == generation);
        // SAFETY: the count was just taken, and a slot keeps its type.
        same.then(|| unsafe { Ref::adopt(slot) })
    }
}

impl<T> Clone for WeakRef<T> {
    fn clone(&self) -> Self {
        WeakRef { id: self.id, marker: PhantomData }
    }
}
