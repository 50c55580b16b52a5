//! How a value is hashed, which shard it belongs to, and what `weak-table` stores for it.
//!
//! A node belongs to the shard of its youngest child. Programs mostly build on what they have
//! just built, so a thread keeps probing the same few small shards, which stay in its cache and
//! which other threads have no reason to lock. Nodes without children are spread by hash.

use super::header::Stamp;
use super::slab::{ADDRESS_BITS, SlotPtr};
use super::{Payload, Ref, sweep};
use foldhash::fast::FoldHasher;
use std::any::TypeId;
use std::borrow::Borrow;
use std::cell::Cell;
use std::hash::{BuildHasherDefault, Hash, Hasher};
use std::marker::PhantomData;
use weak_table::WeakHashSet;
use weak_table::traits::{WeakElement, WeakKey};

const SHARDS_BY_AGE: usize = 4096;
const SHARDS_BY_HASH: usize = 64;
pub(super) const SHARDS: usize = SHARDS_BY_AGE + SHARDS_BY_HASH;

/// The shard of the nodes whose youngest child has this stamp.
#[inline]
pub(super) fn shard_by_age(stamp: Stamp) -> usize {
    stamp.index() % SHARDS_BY_AGE
}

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
            stamp => shard_by_age(stamp),
        };
        Query { value, hash, shard }
    }

    #[inline(always)]
    pub(super) fn run(self, set: &mut Set<T>) -> Option<Ref<T>> {
        let Query { value, hash, .. } = self;
        let wanted = Wanted { value, hash, found: Cell::new(None), met_dead: Cell::new(false) };
        set.contains(&View::Wanted(std::ptr::from_ref(&wanted).cast()));
        if wanted.met_dead.get() {
            remove_dead(set, hash);
        }
        wanted.found.into_inner()
    }
}

/// A value that is made and destroyed again and again would otherwise pile up entries of one hash.
#[cold]
fn remove_dead<T: Payload>(set: &mut Set<T>, hash: u64) {
    set.remove(&View::Dead(hash));
}

pub(super) struct Wanted<'a, T> {
    value: &'a T,
    hash: u64,
    found: Cell<Option<Ref<T>>>,
    met_dead: Cell<bool>,
}

pub(super) type Set<T> = WeakHashSet<Entry<T>, BuildHasherDefault<Prehashed>>;

/// The address of a slot for `T` and, in the bits that no address has, a part of its value's hash.
/// That spares nearly all needless visits to slots.
pub(super) struct Marked<T>(u64, PhantomData<T>);

impl<T> Marked<T> {
    #[inline(always)]
    fn mark(hash: u64) -> u64 {
        hash >> 32 << ADDRESS_BITS
    }

    #[inline(always)]
    fn may_hash_to(&self, hash: u64) -> bool {
        (self.0 ^ Self::mark(hash)) >> ADDRESS_BITS == 0
    }

    #[inline(always)]
    fn slot(&self) -> SlotPtr {
        // SAFETY: the low bits are the address of a slot.
        unsafe { SlotPtr::from_address((self.0 % (1 << ADDRESS_BITS)) as usize) }
    }

    #[inline(always)]
    fn copy(&self) -> Self {
        Marked(self.0, PhantomData)
    }
}

/// The one table entry of a slot for `T`. It holds no count.
pub(super) struct Entry<T>(Marked<T>);

impl<T> Drop for Entry<T> {
    #[inline]
    fn drop(&mut self) {
        if self.0.slot().header().state().is_dead() {
            self.0.slot().header().free();
        }
    }
}

/// What the set hashes and compares.
pub(super) enum View<T: 'static> {
    /// An entry, whose slot need not be live.
    Stored(Marked<T>),
    /// A node that is known to be absent, and its hash.
    New(Marked<T>, u64),
    /// Any dead entry that may have this hash.
    Dead(u64),
    /// It exists only within [`Query::run`].
    Wanted(*const Wanted<'static, T>),
}

impl<T> View<T> {
    /// # Safety
    ///
    /// `slot` is a slot for `T`.
    #[inline(always)]
    pub(super) unsafe fn new(slot: SlotPtr, hash: u64) -> View<T> {
        let bits = slot.as_ptr().addr() as u64 | Marked::<T>::mark(hash);
        View::New(Marked(bits, PhantomData), hash)
    }

    /// The node of a stored entry, if it is live.
    #[inline(always)]
    pub(super) fn revive(&self) -> Option<Ref<T>> {
        let View::Stored(marked) = self else { return None };
        // SAFETY: it names a slot for `T`.
        unsafe { Ref::revive(marked.slot()) }
    }

    #[inline(always)]
    pub(super) fn is_dead(&self) -> bool {
        matches!(self, View::Stored(marked) if marked.slot().header().state().is_dead())
    }
}

impl<T> Hash for View<T> {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(match *self {
            View::New(_, hash) | View::Dead(hash) => hash,
            // SAFETY: `Query::run` is on the stack.
            View::Wanted(wanted) => unsafe { (*wanted).hash },
            View::Stored(_) => unreachable!("the set keeps the hashes of its entries"),
        });
    }
}

impl<T: Payload> PartialEq for View<T> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        let View::Stored(marked) = self else { return false };
        let wanted = match *other {
            // SAFETY: `Query::run` is on the stack.
            View::Wanted(wanted) => unsafe { &*wanted },
            View::Dead(hash) => return marked.may_hash_to(hash) && self.is_dead(),
            _ => return false,
        };
        if !marked.may_hash_to(wanted.hash) {
            return false;
        }
        let Some(node) = self.revive() else {
            wanted.met_dead.set(true);
            return false;
        };
        if node.get() != wanted.value {
            return false;
        }
        // The search ends at the first match, so there is nothing to drop.
        std::mem::forget(wanted.found.replace(Some(node)));
        true
    }
}

impl<T: Payload> Eq for View<T> {}

impl<T: 'static> WeakElement for Entry<T> {
    type Strong = View<T>;

    #[inline(always)]
    fn new(view: &View<T>) -> Self {
        let View::New(marked, _) = view else { unreachable!("only new nodes are inserted") };
        Entry(marked.copy())
    }

    /// The state of the slot is left to the comparison, which has to read it anyway.
    #[inline(always)]
    fn view(&self) -> Option<View<T>> {
        Some(View::Stored(self.0.copy()))
    }

    /// A set asks this of every entry before it grows. Only a sweep has reason to look.
    #[inline(always)]
    fn is_expired(&self) -> bool {
        sweep::sweeping() && self.0.slot().header().state().is_dead()
    }
}

impl<T: Payload> WeakKey for Entry<T> {
    type Key = View<T>;

    #[inline(always)]
    fn with_key<F: FnOnce(&View<T>) -> R, R>(view: &View<T>, f: F) -> R {
        f(view)
    }

    /// The same as the provided method, but sure to be inlined, and with the entry on the left.
    #[inline(always)]
    fn equals<Q: ?Sized + Eq>(view: &View<T>, key: &Q) -> bool
    where
        View<T>: Borrow<Q>,
    {
        view.borrow() == key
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
