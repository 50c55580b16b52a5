//! Finding the node of a value, or making it.

use super::cursor::Cursor;
use super::header::Birth;
use super::key::{Key, RUN, is_by_age};
use super::local::Comparing;
use super::set::Set;
use super::slab::{STAMP_NODES, SlotPtr};
use super::{Payload, Ref, Table, os, solo};
use std::cell::RefCell;
use std::sync::atomic::Ordering::Release;

impl<T: Payload> Table<T> {
    /// The node that equals `value`, which it takes if the node is new. This is the common case,
    /// and it leaves the rest to [`Table::add`].
    ///
    /// # Safety
    ///
    /// `cursor` came from this table.
    #[inline(always)]
    pub(super) unsafe fn intern(&self, value: &mut Option<T>, cursor: &RefCell<Cursor>) -> Ref<T> {
        let key = Key::of::<true>(held(value), &self.seed);
        Comparing::refuse();
        // SAFETY: it is a slot for `T`.
        if let Some(node) = key.guess().and_then(|slot| unsafe { confirm(slot, held(value)) }) {
            return node;
        }
        let shard = self.shard(key.shard);
        let lock = (!solo::is_solo() || shard.is_locked()).then(|| shard.lock());
        // SAFETY: we hold the lock, or else nobody does and no other thread exists. Nothing below
        // can start one while the set is in use: it runs no code of users, and does not allocate.
        let set = unsafe { &mut *shard.data_ptr() };
        let candidate = set.candidate(key.hash);
        if candidate.is_none()
            && set.len() < set.capacity()
            && let mut cursor = cursor.borrow_mut()
            && let Some((slot, birth)) = cursor.try_next()
        {
            cursor.note_shard(key.shard);
            // SAFETY: the cursor is of this table.
            return unsafe { fill(set, slot, birth, key.hash, value) };
        }
        drop(lock);
        // SAFETY: it is a slot for `T`.
        let found = candidate.and_then(|slot| unsafe { confirm(slot, held(value)) });
        // SAFETY: the caller vouches for the cursor.
        found.unwrap_or_else(|| unsafe { self.add(key.hash, key.shard, value, None, cursor) })
    }

    /// The same, for any value. A `constant` is filed under its index too.
    ///
    /// # Safety
    ///
    /// `cursor` came from this table.
    pub(super) unsafe fn intern_slowly(
        &self,
        value: &mut Option<T>,
        constant: Option<usize>,
        cursor: &RefCell<Cursor>,
    ) -> Ref<T> {
        let key = Key::of::<false>(held(value), &self.seed);
        // SAFETY: the caller vouches for the cursor.
        unsafe { self.add(key.hash, key.shard, value, constant, cursor) }
    }

    /// Searches in full, under the lock, and makes the node if there is none.
    ///
    /// # Safety
    ///
    /// `cursor` came from this table.
    #[cold]
    #[inline(never)]
    unsafe fn add(
        &self,
        hash: u64,
        shard: usize,
        value: &mut Option<T>,
        constant: Option<usize>,
        cursor: &RefCell<Cursor>,
    ) -> Ref<T> {
        let _comparing = Comparing::begin();
        let mut set = self.shard(shard).lock();
        if let Some(node) = set.find(held(value), hash) {
            return node;
        }
        let mut cursor = cursor.borrow_mut();
        if set.len() == set.capacity() {
            self.make_room(&mut set, shard, &mut cursor);
        }
        cursor.note_shard(shard);
        let (slot, birth) = cursor.next();
        let birth = if constant.is_some() { birth.of_constant() } else { birth };
        // SAFETY: the cursor is of this table.
        let node = unsafe { fill(&mut set, slot, birth, hash, value) };
        if let Some(known) = constant.and_then(|index| self.constants.get(index)) {
            known.store(slot.as_ptr(), Release);
        }
        node
    }

    /// A shard that will probably fill gets its size at once. Others grow by themselves.
    fn make_room(&self, set: &mut Set<T>, shard: usize, cursor: &mut Cursor) {
        if set.len() > 0 {
            return;
        }
        self.occupy(shard);
        let peak = |other| self.shard(other).try_lock().map(|set| set.peak());
        match cursor.forerunner(shard).and_then(peak) {
            Some(peak) if is_by_age(shard) => set.expect(peak.min(STAMP_NODES)),
            Some(peak) if peak > RUN / 8 => set.expect(RUN),
            _ => {}
        }
    }
}

#[inline(always)]
fn held<T>(value: &Option<T>) -> &T {
    value.as_ref().expect("the value is taken last")
}

/// The node in `slot`, if it is live and equals `value`.
///
/// # Safety
///
/// `slot` is a slot for `T`.
#[inline(always)]
unsafe fn confirm<T: Payload>(slot: SlotPtr, value: &T) -> Option<Ref<T>> {
    // SAFETY: the caller has promised as much.
    let node = unsafe { Ref::<T>::revive(slot) }?;
    let _comparing = Comparing::begin();
    (node.get() == value).then_some(node)
}

/// Makes the node for `value`, which `set` lacks.
///
/// # Safety
///
/// `slot` is a free slot for `T`, and is the caller's alone.
#[inline(always)]
unsafe fn fill<T: Payload>(
    set: &mut Set<T>,
    slot: SlotPtr,
    birth: Birth,
    hash: u64,
    value: &mut Option<T>,
) -> Ref<T> {
    os::set_usable(slot.value::<T>(), true);
    // SAFETY: the caller has promised as much.
    unsafe { slot.value::<T>().write(value.take().expect("the value is taken once")) };
    slot.header().publish(birth.with_hash(hash));
    // SAFETY: the slot is for `T`, and has just become live.
    unsafe { set.insert(slot, hash) };
    // SAFETY: a node is born with one count.
    unsafe { Ref::adopt(slot) }
}
