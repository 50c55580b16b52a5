//! The `weak-table` set of one shard, and what it stores for a node.

use super::slab::{ADDRESS_BITS, SlotPtr};
use super::{Payload, Ref, sweep};
use std::borrow::Borrow;
use std::cell::Cell;
use std::hash::{BuildHasherDefault, Hash, Hasher};
use std::marker::PhantomData;
use weak_table::WeakHashSet;
use weak_table::traits::{WeakElement, WeakKey};

/// Weak entries for slots of `T`.
pub(super) struct Set<T> {
    entries: WeakHashSet<Entry, BuildHasherDefault<Prehashed>>,
    /// The insertions since the last purge, which pay for the next.
    added: usize,
    /// The entries that the last purge found.
    purged_at: usize,
    node_type: PhantomData<fn(T) -> T>,
}

impl<T: Payload> Set<T> {
    pub(super) fn new() -> Self {
        let entries = WeakHashSet::with_capacity_and_hasher(0, Default::default());
        Set { entries, added: 0, purged_at: 0, node_type: PhantomData }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    pub(super) fn capacity(&self) -> usize {
        self.entries.capacity()
    }

    /// The most entries that it has lately had.
    pub(super) fn peak(&self) -> usize {
        self.len().max(self.purged_at)
    }

    pub(super) fn is_worth_purging(&self) -> bool {
        self.added * 4 >= self.len()
    }

    /// Grows so that it holds `len` entries.
    pub(super) fn expect(&mut self, len: usize) {
        // The set adds a third to what it is asked for.
        self.entries.reserve((len / 4 * 3).saturating_sub(self.len()));
    }

    /// A slot whose value may have this hash. If there is none, no node has it.
    #[inline(always)]
    pub(super) fn candidate(&self, hash: u64) -> Option<SlotPtr> {
        self.entries.get(&View { marked: Marked::any(hash), hash }).map(|view| view.marked.slot())
    }

    /// The node that equals `value`. It runs `Eq`.
    pub(super) fn find(&mut self, value: &T, hash: u64) -> Option<Ref<T>> {
        let (found, met_dead) = (Cell::new(None), Cell::new(false));
        let matches = |slot| {
            // SAFETY: entries name slots for `T`.
            let node = unsafe { Ref::<T>::revive(slot) };
            met_dead.set(met_dead.get() || node.is_none());
            node.filter(|node| node.get() == value).map(|node| found.set(Some(node))).is_some()
        };
        self.entries.contains::<dyn Search>(&(hash, matches));
        // A value that is made and destroyed again and again would pile up entries of one hash.
        if met_dead.get() {
            self.entries.remove::<dyn Search>(&(hash, is_dead));
        }
        found.into_inner()
    }

    /// # Safety
    ///
    /// `slot` is a live slot for `T` that has no entry.
    #[inline(always)]
    pub(super) unsafe fn insert(&mut self, slot: SlotPtr, hash: u64) {
        self.added += 1;
        let marked = Marked(slot.as_ptr().addr() as u64 | Marked::any(hash).0);
        self.entries.insert(View { marked, hash });
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = Ref<T>> {
        // SAFETY: entries name slots for `T`.
        self.entries.iter().filter_map(|view| unsafe { Ref::revive(view.marked.slot()) })
    }

    /// Drops the entries of dead nodes, which frees their slots, and tells how many. The caller is
    /// in a sweep.
    pub(super) fn purge(&mut self) -> usize {
        (self.added, self.purged_at) = (0, self.len());
        let capacity = self.capacity();
        // With no branch on what it loads, this pass waits for many slots at once.
        let dead: usize = self.entries.iter().map(|v| usize::from(is_dead(v.marked.slot()))).sum();
        if dead == self.len() {
            self.entries.clear();
        } else if dead > 0 {
            self.entries.remove_expired();
        }
        if self.len() <= capacity / 4 {
            self.entries.shrink_to_fit();
        }
        dead
    }
}

#[inline(always)]
fn is_dead(slot: SlotPtr) -> bool {
    slot.header().state().is_dead()
}

/// The address of a slot and, in the bits that no address has, a part of its value's hash. That
/// spares nearly all needless visits to slots.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Marked(u64);

impl Marked {
    /// A mark without an address. It is only searched for.
    #[inline(always)]
    fn any(hash: u64) -> Marked {
        Marked(hash >> 32 << ADDRESS_BITS)
    }

    #[inline(always)]
    fn mark(self) -> Marked {
        Marked(self.0 >> ADDRESS_BITS << ADDRESS_BITS)
    }

    #[inline(always)]
    fn slot(self) -> SlotPtr {
        // SAFETY: this is only asked of entries, whose low bits are the address of a slot.
        unsafe { SlotPtr::from_address((self.0 % (1 << ADDRESS_BITS)) as usize) }
    }
}

/// The one table entry of a slot. It holds no count.
struct Entry(Marked);

impl Drop for Entry {
    #[inline]
    fn drop(&mut self) {
        if is_dead(self.0.slot()) {
            self.0.slot().header().free();
        }
    }
}

/// What the set hashes and compares: an entry, a new node, or a mark to search for.
struct View {
    marked: Marked,
    /// The set keeps the hashes of its entries, so theirs is left out.
    hash: u64,
}

impl Hash for View {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.hash);
    }
}

/// An entry, on the left, matches its mark, and never a new node.
impl PartialEq for View {
    #[inline(always)]
    fn eq(&self, other: &View) -> bool {
        self.marked.mark() == other.marked
    }
}

impl Eq for View {}

/// A hash and a test of slots, or else an entry that is put to that test.
trait Search {
    fn view(&self) -> View;

    fn accepts(&self, _: SlotPtr) -> bool {
        false
    }
}

impl Search for View {
    fn view(&self) -> View {
        View { ..*self }
    }
}

impl<F: Fn(SlotPtr) -> bool> Search for (u64, F) {
    fn view(&self) -> View {
        View { marked: Marked::any(self.0), hash: self.0 }
    }

    fn accepts(&self, slot: SlotPtr) -> bool {
        self.1(slot)
    }
}

impl<'a> Borrow<dyn Search + 'a> for View {
    fn borrow(&self) -> &(dyn Search + 'a) {
        self
    }
}

impl Hash for dyn Search + '_ {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.view().hash(state);
    }
}

impl PartialEq for dyn Search + '_ {
    fn eq(&self, other: &Self) -> bool {
        let entry = self.view();
        entry == other.view() && other.accepts(entry.marked.slot())
    }
}

impl Eq for dyn Search + '_ {}

impl WeakElement for Entry {
    type Strong = View;

    #[inline(always)]
    fn new(view: &View) -> Entry {
        Entry(view.marked)
    }

    /// The state of the slot is left to whoever goes on to read it.
    #[inline(always)]
    fn view(&self) -> Option<View> {
        Some(View { marked: self.0, hash: 0 })
    }

    /// A set asks this of every entry before it grows. Only a sweep has reason to look.
    #[inline(always)]
    fn is_expired(&self) -> bool {
        sweep::sweeping() && is_dead(self.0.slot())
    }
}

impl WeakKey for Entry {
    type Key = View;

    #[inline(always)]
    fn with_key<F: FnOnce(&View) -> R, R>(view: &View, f: F) -> R {
        f(view)
    }

    /// The same as the provided method, but sure to be inlined, and with the entry on the left.
    #[inline(always)]
    fn equals<Q: ?Sized + Eq>(view: &View, key: &Q) -> bool
    where
        View: Borrow<Q>,
    {
        view.borrow() == key
    }
}

/// Passes a finished hash through.
#[derive(Default)]
struct Prehashed(u64);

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
