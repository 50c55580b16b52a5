//! How a value is hashed, and where its node is looked for.
//!
//! Programs mostly build on what they have just built. So a node belongs to the shard of its
//! youngest child: a thread keeps probing the same few small shards, which stay in its cache and
//! which other threads have no reason to lock. And a node often lies in the slot after that child,
//! where it is found without the table.
//!
//! Nodes without children are spread by hash, but those that differ only a little in their last
//! number, as consecutive ids do, share a shard.

use super::header::{Rank, Stamp};
use super::slab::SlotPtr;
use super::solo::is_solo;
use super::{Payload, Ref};
use crate::seed::Seed;
use foldhash::fast::FoldHasher;
use std::any::TypeId;
use std::hash::Hasher;
use std::marker::PhantomData;

const SHARDS_BY_AGE: usize = 4096;
const SHARDS_BY_NUMBER: usize = 2048;
const SHARDS_BY_HASH: usize = 64;
pub(super) const SHARDS: usize = SHARDS_BY_AGE + SHARDS_BY_NUMBER + SHARDS_BY_HASH;

/// How many consecutive numbers share a shard. This many leave it well filled.
pub(super) const RUN: usize = 1536;
/// 2^64 over the golden ratio: its multiples are spread evenly.
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// The shard of the nodes whose youngest child has this stamp.
#[inline]
pub(super) fn shard_by_age(stamp: Stamp) -> usize {
    stamp.index() % SHARDS_BY_AGE
}

pub(super) fn is_by_age(shard: usize) -> bool {
    shard < SHARDS_BY_AGE
}

/// Hashes a value, and learns where it belongs on the way.
///
/// `HOT` only gives the common case a copy of the payload's `Hash` to itself. That copy has one
/// caller, so it is inlined whatever its size, and the hasher stays in registers.
pub(super) struct KeyHasher<const HOT: bool> {
    inner: FoldHasher<'static>,
    node_type: TypeId,
    youngest: Rank,
    /// The last number, and a digest of those before it. It needs no seed: an outsider who aims
    /// all values at one shard only makes that a large hash table.
    numbers: (u64, u64),
    has_bytes: bool,
}

impl<const HOT: bool> KeyHasher<HOT> {
    /// `Some` if `H` is this type. The test costs nothing at run time.
    #[inline]
    pub(super) fn recognize<H>(hasher: &mut H) -> Option<&mut Self> {
        let same = typeid::of::<H>() == TypeId::of::<Self>();
        // SAFETY: the ids agree up to lifetimes, and this type has no lifetime parameter.
        same.then(|| unsafe { &mut *std::ptr::from_mut(hasher).cast() })
    }

    #[inline(always)]
    pub(super) fn write_child<T>(&mut self, child: &Ref<T>) {
        self.inner.write_usize(child.slot().as_ptr().addr());
        // A `Ref<T>` exists, so `T` is `'static` (invariant 7) and this id is exactly its own.
        let rank = Rank::of(child.slot(), typeid::of::<T>() == self.node_type);
        self.youngest = self.youngest.max(rank);
    }

    #[inline(always)]
    fn note_number(&mut self, number: u64) {
        self.numbers = (number, self.digest(self.numbers.0));
    }

    #[inline(always)]
    fn digest(&self, last: u64) -> u64 {
        self.numbers.1.rotate_left(32).wrapping_add(last).wrapping_mul(GOLDEN)
    }

    #[inline(always)]
    fn shard(&self, hash: u64) -> usize {
        match self.youngest.stamp() {
            Stamp::NONE if self.has_bytes => {
                // The set itself uses the lowest bits and the highest seven.
                SHARDS - 1 - (hash >> 51) as usize % SHARDS_BY_HASH
            }
            Stamp::NONE => {
                let run = self.digest(self.numbers.0 / RUN as u64);
                SHARDS_BY_AGE + (run >> (u64::BITS - SHARDS_BY_NUMBER.ilog2())) as usize
            }
            stamp => shard_by_age(stamp),
        }
    }
}

macro_rules! numbers {
    ($($write:ident: $type:ty),*) => {$(
        #[inline]
        fn $write(&mut self, value: $type) {
            self.inner.$write(value);
            self.note_number(value as u64);
        }
    )*};
}

impl<const HOT: bool> Hasher for KeyHasher<HOT> {
    numbers!(write_u8: u8, write_u16: u16, write_u32: u32);
    numbers!(write_u64: u64, write_u128: u128, write_usize: usize);

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.inner.write(bytes);
        self.has_bytes = true;
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.inner.finish()
    }
}

/// Where the node of a value of `T` would be.
pub(super) struct Key<T> {
    pub(super) hash: u64,
    pub(super) shard: usize,
    youngest: Rank,
    node_type: PhantomData<fn(T) -> T>,
}

impl<T: Payload> Key<T> {
    /// See [`KeyHasher`] for `HOT`.
    #[inline(always)]
    pub(super) fn of<const HOT: bool>(value: &T, seed: &Seed) -> Self {
        let mut hasher = KeyHasher::<HOT> {
            inner: seed.hasher(),
            node_type: TypeId::of::<T>(),
            youngest: Rank::NONE,
            numbers: (0, 0),
            has_bytes: false,
        };
        value.hash(&mut hasher);
        // `Hash` had the hasher to itself, and what follows relies on this.
        assert!(hasher.node_type == TypeId::of::<T>());
        let hash = hasher.finish();
        Key { hash, shard: hasher.shard(hash), youngest: hasher.youngest, node_type: PhantomData }
    }

    /// The slot after that of the youngest child, if it may hold the node. It is a slot for `T`.
    #[inline(always)]
    pub(super) fn guess(&self) -> Option<SlotPtr> {
        // SAFETY: the child is a `T`, and has been live.
        let next = unsafe { self.youngest.slot_of_same_type()?.next::<T>() };
        let state = next.header().peek();
        // The guess is often wrong, and to hold garbage is to hide it from another thread's sweep.
        (state.may_hash_to(self.hash) && (is_solo() || !state.is_garbage())).then_some(next)
    }
}
