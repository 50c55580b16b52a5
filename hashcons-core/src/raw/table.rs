//! The sharded weak table of one type.

use super::cursor::{Cursor, Young};
use super::header::Header;
use super::key::{Key, SHARDS};
use super::local::Comparing;
use super::registry::{AnyTable, Census};
use super::set::Set;
use super::slab::{Slab, Slot, SlotPtr, Span};
use super::{Payload, Ref, beat, solo, sweep};
use crate::seed::Seed;
use crate::sync::{AtomicPtr, AtomicU64, Mutex, OnceBox};
use std::any::TypeId;
use std::hash::DefaultHasher;
use std::sync::atomic::Ordering::{Acquire, Relaxed};

/// Constants with a higher index are found through the shards.
const CONSTANTS: usize = 256;

/// A cache line to itself.
#[repr(align(64))]
struct Shard<T>(Mutex<Set<T>>);

pub(crate) struct Table<T> {
    pub(super) seed: Seed,
    pub(super) constants: [AtomicPtr<Header>; CONSTANTS],
    /// Boxed, so that a thread with a small stack can make a table.
    shards: Box<[OnceBox<Shard<T>>; SHARDS]>,
    /// A bit for each shard that has room for entries, changed under the lock of that shard.
    occupied: [AtomicU64; SHARDS.div_ceil(64)],
    slab: Slab,
}

impl<T: Payload> Table<T> {
    pub(crate) const NODE_BYTES: usize = size_of::<Slot<T>>();

    pub(super) fn leak() -> &'static dyn AnyTable {
        solo::detect();
        let shards: Box<[_]> = (0..SHARDS).map(|_| OnceBox::new()).collect();
        Box::leak(Box::new(Table::<T> {
            seed: Seed::get(),
            constants: [const { AtomicPtr::new(std::ptr::null_mut()) }; _],
            shards: shards.try_into().expect("there is one for each index"),
            occupied: [const { AtomicU64::new(0) }; _],
            slab: Slab::of::<T>(),
        }))
    }

    pub(super) fn cursor(&'static self) -> Cursor {
        Cursor::new(&self.slab)
    }

    #[inline]
    pub(super) fn shard(&self, index: usize) -> &Mutex<Set<T>> {
        &self.shards[index].get_or_init(|| Box::new(Shard(Mutex::new(Set::new())))).0
    }

    /// Notes that a shard, whose lock the caller holds, is about to get room for entries.
    pub(super) fn occupy(&self, shard: usize) {
        self.occupied[shard / 64].fetch_or(1 << (shard % 64), Relaxed);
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

    /// The node that equals `value`, if there is one.
    pub(crate) fn find(&self, value: &T) -> Option<Ref<T>> {
        let key = Key::of::<false>(value, &self.seed);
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
