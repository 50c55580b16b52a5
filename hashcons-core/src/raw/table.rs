//! The sharded weak table of one type, and the list of all tables.

use super::cursor::{Cursor, Young};
use super::header::{Birth, Header};
use super::key::{Key, RUN, SHARDS, is_by_age};
use super::local::Comparing;
use super::set::Set;
use super::slab::{STAMP_NODES, Slab, Slot, SlotPtr, Span};
use super::{Payload, Ref, beat, os, solo, sweep};
use crate::seed::Seed;
use crate::sync::{AtomicPtr, AtomicU64, Mutex, OnceBox, RwLock};
use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::hash::DefaultHasher;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

/// Constants with a higher index are found through the shards.
const CONSTANTS: usize = 256;

/// A cache line to itself.
#[repr(align(64))]
struct Shard<T>(Mutex<Set<T>>);

pub(crate) struct Table<T> {
    seed: Seed,
    constants: [AtomicPtr<Header>; CONSTANTS],
    shards: [OnceBox<Shard<T>>; SHARDS],
    /// A bit for each shard that has room for entries, changed under the lock of that shard.
    occupied: [AtomicU64; SHARDS.div_ceil(64)],
    slab: Slab,
}

static TABLES: RwLock<BTreeMap<TypeId, &'static dyn AnyTable>> = RwLock::new(BTreeMap::new());

pub(super) fn all() -> Vec<&'static dyn AnyTable> {
    TABLES.read().values().copied().collect()
}

pub(super) fn find(node_type: TypeId) -> Option<&'static dyn AnyTable> {
    TABLES.read().get(&node_type).copied()
}

impl<T: Payload> Table<T> {
    pub(crate) const NODE_BYTES: usize = size_of::<Slot<T>>();

    /// The table of `T`. Threads remember it, so this is not on the path of a constructor.
    pub(crate) fn get() -> &'static Table<T> {
        let id = TypeId::of::<T>();
        let table: &dyn Any =
            find(id).unwrap_or_else(|| *TABLES.write().entry(id).or_insert_with(Self::leak));
        table.downcast_ref().expect("a table is filed under its own type")
    }

    fn leak() -> &'static dyn AnyTable {
        solo::detect();
        Box::leak(Box::new(Table::<T> {
            seed: Seed::get(),
            constants: [const { AtomicPtr::new(std::ptr::null_mut()) }; _],
            shards: [const { OnceBox::new() }; _],
            occupied: [const { AtomicU64::new(0) }; _],
            slab: Slab::of::<T>(),
        }))
    }

    pub(super) fn cursor(&'static self) -> Cursor {
        Cursor::new(&self.slab)
    }

    #[inline]
    fn shard(&self, index: usize) -> &Mutex<Set<T>> {
        &self.shards[index].get_or_init(|| Box::new(Shard(Mutex::new(Set::new())))).0
    }

    fn occupied_shards(&self) -> impl Iterator<Item = usize> {
        ones(self.occupied.iter().map(|bits| bits.load(Relaxed)))
    }

    /// Drops the entries of a shard's dead nodes, and tells how many.
    fn purge_shard(&self, index: usize, set: &mut Set<T>) -> usize {
        beat();
        let dead = set.purge();
        if set.capacity() == 0 {
            self.occupied[index / 64].fetch_and(!(1 << (index % 64)), Relaxed);
        }
        dead
    }

    /// The constant with this index, once it has been made.
    #[inline]
    pub(super) fn constant(&self, index: usize) -> Option<Ref<T>> {
        let pointer = self.constants.get(index)?.load(Acquire);
        // SAFETY: only pinned slots of this table are stored there.
        (!pointer.is_null()).then(|| unsafe { Ref::adopt(SlotPtr::from_ptr(pointer)) })
    }

    /// The node that equals `value`, which it takes if the node is new. This is the common case,
    /// and it leaves the rest to [`Table::add`].
    ///
    /// # Safety
    ///
    /// `cursor` came from this table.
    #[inline(always)]
    pub(super) unsafe fn intern(&self, value: &mut Option<T>, cursor: &RefCell<Cursor>) -> Ref<T> {
        let key = Key::of(held(value), &self.seed);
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
        let key = Key::of(held(value), &self.seed);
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
        self.occupied[shard / 64].fetch_or(1 << (shard % 64), Relaxed);
        let peak = |other| self.shard(other).try_lock().map(|set| set.peak());
        match cursor.forerunner(shard).and_then(peak) {
            Some(peak) if is_by_age(shard) => set.expect(peak.min(STAMP_NODES)),
            Some(peak) if peak > RUN / 8 => set.expect(RUN),
            _ => {}
        }
    }

    /// The node that equals `value`, if there is one.
    pub(crate) fn find(&self, value: &T) -> Option<Ref<T>> {
        let key = Key::of(value, &self.seed);
        let _comparing = Comparing::begin();
        self.shard(key.shard).lock().find(value, key.hash)
    }

    pub(crate) fn len(&self) -> usize {
        let _comparing = Comparing::begin();
        self.occupied_shards().map(|index| self.shard(index).lock().len()).sum()
    }

    /// Every node in the table.
    pub(crate) fn nodes(&self) -> Vec<Ref<T>> {
        let _comparing = Comparing::begin();
        let mut nodes = Vec::new();
        for index in self.occupied_shards() {
            nodes.extend(self.shard(index).lock().nodes());
        }
        nodes
    }
}

/// The places of the bits that are set.
fn ones(words: impl Iterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.enumerate().flat_map(|(word, bits)| {
        let bits = std::iter::successors(Some(bits), |bits| Some(bits & bits.wrapping_sub(1)));
        bits.take_while(|&bits| bits != 0).map(move |b| word * 64 + b.trailing_zeros() as usize)
    })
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

/// What is left after a sweep.
#[derive(Clone, Copy, Default)]
pub(crate) struct Census {
    pub(crate) nodes: usize,
    pub(crate) bytes: usize,
    /// The slots that the next sweep will have to read.
    pub(crate) slots: usize,
}

/// A table, whatever its type.
pub(super) trait AnyTable: Any + Sync {
    fn node_type(&self) -> TypeId;
    #[cfg(feature = "serde")]
    fn node_type_name(&self) -> &'static str;
    fn slab(&self) -> &Slab;
    fn destructor(&self) -> sweep::Destructor;

    /// Drops the entries of dead nodes, which frees their slots.
    fn purge(&self);

    /// The same where a thread has lately put nodes, in the shards where that pays. Tells how many.
    fn purge_young(&self, young: &Young) -> usize;

    /// Destroys the garbage of a page.
    ///
    /// # Safety
    ///
    /// The page is of this table.
    unsafe fn reap(&self, page: Span, sweep: &mut sweep::Sweep);

    fn count(&self, census: &mut Census);

    /// Runs the `Hash` of a node.
    ///
    /// # Safety
    ///
    /// The slot is of this table, and the caller has a count on it.
    unsafe fn hash(&self, slot: SlotPtr);
}

impl<T: Payload> AnyTable for Table<T> {
    fn node_type(&self) -> TypeId {
        TypeId::of::<T>()
    }

    #[cfg(feature = "serde")]
    fn node_type_name(&self) -> &'static str {
        std::any::type_name::<T>()
    }

    fn slab(&self) -> &Slab {
        &self.slab
    }

    fn destructor(&self) -> sweep::Destructor {
        sweep::destroy::<T>
    }

    fn purge(&self) {
        for index in self.occupied_shards() {
            self.purge_shard(index, &mut self.shard(index).lock());
        }
        self.slab.reopen();
    }

    fn purge_young(&self, young: &Young) -> usize {
        let purge = |index| {
            let mut set = self.shard(index).lock();
            if set.is_worth_purging() { self.purge_shard(index, &mut set) } else { 0 }
        };
        let freed = ones(young.shards.into_iter()).map(purge).sum();
        self.slab.offer(&young.pages);
        freed
    }

    unsafe fn reap(&self, page: Span, sweep: &mut sweep::Sweep) {
        // SAFETY: so its slots are for `T`.
        unsafe { sweep.reap_page::<T>(page) };
    }

    fn count(&self, census: &mut Census) {
        let nodes = self.len();
        census.nodes += nodes;
        census.bytes += nodes * self.slab.slot_bytes();
        census.slots += self.slab.shelved_slots();
    }

    unsafe fn hash(&self, slot: SlotPtr) {
        // SAFETY: the caller's count keeps the value alive.
        unsafe { &*slot.value::<T>() }.hash(&mut DefaultHasher::new());
    }
}
