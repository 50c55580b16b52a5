//! The sharded weak table of one type, and the list of all tables.

use super::cursor::Cursor;
use super::header::Header;
use super::key::{Query, SHARDS, Set, View, shard_by_age};
use super::local::Comparing;
use super::slab::{STAMP_NODES, Slab, Slot, SlotPtr};
use super::{Payload, Ref, os, sweep};
use crate::seed::Seed;
use crate::sync::{AtomicPtr, AtomicU64, Mutex, MutexGuard, OnceBox, RwLock};
use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::hash::DefaultHasher;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

/// Constants with a higher index are found through the shards.
const CONSTANTS: usize = 32;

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
        let empty = || Set::with_capacity_and_hasher(0, Default::default());
        &self.shards[index].get_or_init(|| Box::new(Shard(Mutex::new(empty())))).0
    }

    fn occupied_shards(&self) -> impl Iterator<Item = usize> {
        self.occupied.iter().enumerate().flat_map(|(word, bits)| {
            let rest = |bits: &u64| Some(bits & bits.wrapping_sub(1));
            let bits = std::iter::successors(Some(bits.load(Relaxed)), rest);
            bits.take_while(|&bits| bits != 0).map(move |b| word * 64 + b.trailing_zeros() as usize)
        })
    }

    /// The constant with this index, once it has been made.
    #[inline]
    pub(super) fn constant(&self, index: usize) -> Option<Ref<T>> {
        let pointer = self.constants.get(index)?.load(Acquire);
        // SAFETY: only pinned slots of this table are stored there.
        (!pointer.is_null()).then(|| unsafe { Ref::adopt(SlotPtr::from_ptr(pointer)) })
    }

    /// The node that equals `value`, or else the right to add it.
    #[inline(always)]
    pub(super) fn search(&self, value: &T) -> Result<Ref<T>, Vacancy<'_, T>> {
        let query = Query::new(value, self.seed.hasher());
        let (hash, shard) = (query.hash, query.shard);
        let comparing = Comparing::begin();
        let mut set = self.shard(shard).lock();
        query.run(&mut set).ok_or(Vacancy { table: self, set, hash, shard, _comparing: comparing })
    }

    /// The shard of the cursor's own stamp will fill as that of its last stamp did, so it gets
    /// that size at once. Others grow by themselves.
    #[cold]
    fn make_room(&self, set: &mut Set<T>, shard: usize, cursor: &Cursor) {
        self.occupied[shard / 64].fetch_or(1 << (shard % 64), Relaxed);
        let [last, current] = cursor.stamps().map(shard_by_age);
        if shard == current && last != current {
            let expected = self.shard(last).try_lock().map_or(0, |set| set.len());
            // The set adds a third to what it is asked for.
            set.reserve((expected.min(STAMP_NODES) / 4 * 3).saturating_sub(set.len()));
        }
    }

    /// The node that equals `value`, if there is one.
    pub(crate) fn find(&self, value: &T) -> Option<Ref<T>> {
        self.search(value).ok()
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
            nodes.extend(self.shard(index).lock().iter().filter_map(|view| view.revive()));
        }
        nodes
    }
}

/// A locked shard that lacks a value.
pub(super) struct Vacancy<'a, T: 'static> {
    table: &'a Table<T>,
    set: MutexGuard<'a, Set<T>>,
    hash: u64,
    shard: usize,
    _comparing: Comparing,
}

impl<T: Payload> Vacancy<'_, T> {
    /// Makes the node for the value that was looked for.
    ///
    /// # Safety
    ///
    /// `cursor` came from the same table.
    #[inline(always)]
    pub(super) unsafe fn fill(
        mut self,
        value: T,
        constant: Option<usize>,
        cursor: &RefCell<Cursor>,
    ) -> Ref<T> {
        let mut cursor = cursor.borrow_mut();
        if self.set.len() == self.set.capacity() {
            self.table.make_room(&mut self.set, self.shard, &cursor);
        }
        let (slot, birth) = cursor.next();
        os::set_usable(slot.value::<T>(), true);
        // SAFETY: the slot is free, is for `T`, and is ours alone.
        unsafe { slot.value::<T>().write(value) };
        slot.header().publish(if constant.is_some() { birth.of_constant() } else { birth });
        // SAFETY: the slot is for `T`.
        self.set.insert(unsafe { View::new(slot, self.hash) });
        if let Some(known) = constant.and_then(|index| self.table.constants.get(index)) {
            known.store(slot.as_ptr(), Release);
        }
        // SAFETY: a node is born with one count.
        unsafe { Ref::adopt(slot) }
    }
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
            sweep::beat();
            let mut set = self.shard(index).lock();
            let capacity = set.capacity();
            // Dropping all entries at once is much cheaper than one by one.
            if !set.iter().all(|view| view.is_dead()) {
                set.remove_expired();
            } else {
                set.clear();
            }
            if set.len() <= capacity / 4 {
                set.shrink_to_fit();
            }
            if set.capacity() == 0 {
                self.occupied[index / 64].fetch_and(!(1 << (index % 64)), Relaxed);
            }
        }
        self.slab.reopen();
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
