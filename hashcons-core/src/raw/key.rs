//! How a value is hashed, which shard it belongs to, and what `weak-table` stores for it.
//!
//! A node belongs to the shard of its youngest child. Programs mostly build on what they have
//! just built, so a thread keeps probing the same few small shards, which stay in its cache and
//! which other threads have no reason to lock. Nodes without children are spread by hash.

use super::header::Stamp;
use super::slab::SlotPtr;
use super::{Payload, Ref};
use foldhash::fast::FoldHasher;
use std::any::TypeId;
use std::cell::Cell;
use std::hash::{BuildHasherDefault, Hash, Hasher};
use std::marker::PhantomData;
use weak_table::WeakHashSet;
use weak_table::traits::{WeakElement, WeakKey};

const SHARDS_BY_AGE: usize = 4096;
const SHARDS_BY_HASH: usize = 64;
pub(super) const SHARDS: usize = SHARDS_BY_AGE + SHARDS_BY_HASH;

/// Hashes a value, and learns the stamp of its youngest child on the way.
pub(super) struct KeyHasher {
    inner: FoldHasher<'static>,
    youngest: Stamp,
}

impl KeyHasher {
    /// `Some` if `H` is this type. The test costs nothing at run time.
    #[inline]
    pub(super) fn recognize<H>(hasher: &mut H) -> Option<&mut KeyHasher> {
        let same = typeid::of::<H>() == TypeId::of::<KeyHasher>();
        // SAFETY: the ids agree up to lifetimes, and this type has no lifetime parameter.
        same.then(|| unsafe { &mut *std::ptr::from_mut(hasher).cast() })
    }

    #[inline]
    pub(super) fn note_child(&mut self, stamp: Stamp) {
        self.youngest = self.youngest.later(stamp);
    }
}

macro_rules! forward {
    ($($write:ident: $type:ty),*) => {$(
        #[inline]
        fn $write(&mut self, value: $type) {
            self.inner.$write(value);
        }
    )*};
}

impl Hasher for KeyHasher {
    forward!(write: &[u8], write_u8: u8, write_u16: u16, write_u32: u32);
    forward!(write_u64: u64, write_u128: u128, write_usize: usize);

    #[inline]
    fn finish(&self) -> u64 {
        self.inner.finish()
    }
}

/// A search for the node that equals a value.
pub(super) struct Query<'a, T> {
    value: &'a T,
    pub(super) hash: u64,
    pub(super) shard: usize,
    found: Cell<Option<Ref<T>>>,
}

impl<'a, T: Payload> Query<'a, T> {
    #[inline]
    pub(super) fn new(value: &'a T, inner: FoldHasher<'static>) -> Self {
        let mut hasher = KeyHasher { inner, youngest: Stamp::NONE };
        value.hash(&mut hasher);
        let hash = hasher.finish();
        let shard = match hasher.youngest {
            // The set itself uses the lowest bits and the highest seven.
            Stamp::NONE => SHARDS_BY_AGE + (hash >> 48) as usize % SHARDS_BY_HASH,
            stamp => stamp.index() % SHARDS_BY_AGE,
        };
        Query { value, hash, shard, found: Cell::new(None) }
    }

    #[inline]
    pub(super) fn run(self, set: &Set<T>) -> Option<Ref<T>> {
        set.contains(&View::Wanted(std::ptr::from_ref(&self).cast(), self.hash));
        self.found.into_inner()
    }
}

pub(super) type Set<T> = WeakHashSet<Entry<T>, BuildHasherDefault<Prehashed>>;

/// The one table entry of a slot for `T`. It holds no count.
pub(super) struct Entry<T>(SlotPtr, PhantomData<T>);

impl<T> Drop for Entry<T> {
    #[inline]
    fn drop(&mut self) {
        if self.0.header().state().is_dead() {
            self.0.header().free();
        }
    }
}

/// What the set hashes and compares.
pub(super) enum View<T: 'static> {
    /// An entry's slot, which need not be live.
    Stored(SlotPtr),
    /// The slot and hash of a node that is known to be absent.
    New(SlotPtr, u64),
    /// A query and its hash. It exists only within [`Query::run`].
    Wanted(*const Query<'static, T>, u64),
}

impl<T> Hash for View<T> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            View::New(_, hash) | View::Wanted(_, hash) => state.write_u64(*hash),
            View::Stored(_) => unreachable!("the set keeps the hashes of its entries"),
        }
    }
}

impl<T: Payload> PartialEq for View<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        let ((&View::Stored(slot), &View::Wanted(query, _))
        | (&View::Wanted(query, _), &View::Stored(slot))) = (self, other)
        else {
            return false;
        };
        // SAFETY: `Query::run` is on the stack, and an `Entry<T>` names a slot for `T`.
        let (query, node) = unsafe { (&*query, Ref::<T>::revive(slot)) };
        match node {
            Some(node) if node.get() == query.value => {
                query.found.set(Some(node));
                true
            }
            _ => false,
        }
    }
}

impl<T: Payload> Eq for View<T> {}

impl<T: 'static> WeakElement for Entry<T> {
    type Strong = View<T>;

    #[inline]
    fn new(view: &View<T>) -> Self {
        let View::New(slot, _) = *view else { unreachable!("only new nodes are inserted") };
        Entry(slot, PhantomData)
    }

    /// The state of the slot is left to the comparison, which has to read it anyway.
    #[inline]
    fn view(&self) -> Option<View<T>> {
        Some(View::Stored(self.0))
    }

    #[inline]
    fn is_expired(&self) -> bool {
        self.0.header().state().is_dead()
    }
}

impl<T: Payload> WeakKey for Entry<T> {
    type Key = View<T>;

    #[inline]
    fn with_key<F: FnOnce(&View<T>) -> R, R>(view: &View<T>, f: F) -> R {
        f(view)
    }
}

/// Passes a finished hash through.
#[derive(Default)]
pub(super) struct Prehashed(u64);

impl Hasher for Prehashed {
    fn write(&mut self, _: &[u8]) {
        unreachable!("a view hashes as one `u64`")
    }

    #[inline]
    fn write_u64(&mut self, hash: u64) {
        self.0 = hash;
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
