//! The one function that makes nodes. Only hashing, comparing and moving a value are generic.

use super::link::{self, Failure, Lead};
use super::local::NodeType;
use super::shard::Shard;
use crate::raw::count::AnyRef;
use crate::raw::key::{Key, shard_of_anchor};
use crate::raw::os;
use crate::raw::reference::Ref;
use crate::raw::slab::{self, SlotPtr};
use crate::sys::sync::{Mutex, MutexGuard};
use std::collections::BTreeSet;
use std::hash::Hash;
use std::sync::atomic::Ordering::{Acquire, Release};

/// What the table asks of a value.
pub(crate) trait Payload: Eq + Hash + Send + Sync + 'static {}

impl<T: Eq + Hash + Send + Sync + 'static> Payload for T {}

/// How a new node is to be made, if not simply from its value.
pub(crate) enum Birth<T> {
    /// From a value with parts that are lent to it, once this has replaced them by equal ones.
    Lent(fn(&mut T)),
    /// As the value without fields that has this index. It is never counted or freed.
    Constant(usize),
}

/// A value whose node is wanted. It is taken only if the node is new.
struct Wanted<'a, T> {
    value: &'a mut Option<T>,
    birth: Option<&'a Birth<T>>,
}

/// A [`Wanted`], whatever its type.
trait AnyWanted {
    /// Makes the value fit to be taken, and tells its index if it is a constant.
    fn prepare(&mut self) -> Option<usize>;

    /// # Safety
    ///
    /// The node is of the value's type.
    unsafe fn equals(&self, node: &AnyRef) -> bool;

    /// # Safety
    ///
    /// The slot is of the value's type, holds none, and is the caller's alone.
    unsafe fn move_to(&mut self, slot: SlotPtr);
}

impl<T: Eq> AnyWanted for Wanted<'_, T> {
    fn prepare(&mut self) -> Option<usize> {
        match (self.birth?, &mut self.value) {
            (Birth::Constant(index), _) => return Some(*index),
            (Birth::Lent(own), Some(value)) => own(value),
            (Birth::Lent(_), None) => {}
        }
        self.birth = None;
        None
    }

    #[inline]
    unsafe fn equals(&self, node: &AnyRef) -> bool {
        // SAFETY: it is a `T`, and the count keeps it alive.
        matches!(&self.value, Some(value) if value == unsafe { &*node.slot().value::<T>() })
    }

    #[inline(always)]
    unsafe fn move_to(&mut self, slot: SlotPtr) {
        os::set_usable(slot.value(), size_of::<T>(), true);
        let Some(value) = &*self.value else { unreachable!() };
        // SAFETY: the caller has promised the slot, and the original is overwritten without a drop.
        // Unlike `Option::take`, this puts no copies on the stack of an unoptimized build.
        unsafe {
            slot.value::<T>().copy_from_nonoverlapping(value, 1);
            std::ptr::write(self.value, None);
        }
    }
}

/// The node that equals `value`, and how many bytes its `Hash` covers. If the node is new, the
/// value is taken. Otherwise it is left.
///
/// This is the first try of [`find_or_make`], compiled for the type.
#[inline(always)]
pub(crate) fn intern<T: Payload>(
    value: &mut Option<T>,
    birth: Option<&Birth<T>>,
) -> (Ref<T>, usize) {
    let (node_type, Some(held)) = (NodeType::of::<T>(), &value) else { unreachable!() };
    let Key { hash, anchor, bytes, numbers } = Key::of(held);
    // SAFETY: the anchor is a `T`, so all slots and nodes that are met here are (invariant 6).
    let node = unsafe {
        Ref::cast('found: {
            let mut wanted = Wanted { value, birth };
            if let Some(anchor) = anchor {
                let is_settled = match link::follow(node_type, anchor, hash) {
                    Lead::Table => true,
                    Lead::Unset(seen) => {
                        if birth.is_none()
                            && let Ok((slot, birth)) = link::claim(node_type, anchor, seen, hash)
                        {
                            wanted.move_to(slot);
                            slot.header().publish(birth);
                            break 'found AnyRef::adopt(slot);
                        }
                        false
                    }
                    Lead::Parent(slot) => match AnyRef::revive(slot) {
                        Some(node) if wanted.equals(&node) => break 'found node,
                        // A slot that is not live may be about to be.
                        other => other.is_some(),
                    },
                };
                if !is_settled {
                    break 'found find_or_make(
                        node_type,
                        anchor,
                        hash,
                        &mut Wanted { value, birth },
                    );
                }
            }
            let shard = Key { hash, anchor, bytes, numbers }.shard();
            in_table(node_type, shard, hash, &mut Wanted { value, birth })
        })
    };
    (node, bytes)
}

/// Finds or makes the node of a value with an anchor.
///
/// # Safety
///
/// The value and the anchor are of that type.
#[inline(never)]
unsafe fn find_or_make(
    node_type: NodeType,
    anchor: SlotPtr,
    hash: u64,
    wanted: &mut dyn AnyWanted,
) -> AnyRef {
    loop {
        match link::follow(node_type, anchor, hash) {
            Lead::Table => break,
            Lead::Parent(slot) => {
                slot.header().await_birth();
                // SAFETY: it is a slot of that type (invariant 6).
                match AnyRef::revive(slot).filter(|node| unsafe { wanted.equals(node) }) {
                    Some(node) => return node,
                    None => break,
                }
            }
            Lead::Unset(seen) => {
                wanted.prepare();
                match link::claim(node_type, anchor, seen, hash) {
                    // SAFETY: the slot is of that type and ours, and a node is born with a count.
                    Ok((slot, birth)) => unsafe {
                        wanted.move_to(slot);
                        slot.header().publish(birth);
                        return AnyRef::adopt(slot);
                    },
                    Err(Failure::OutOfReach) if link::forgo(anchor, seen) => break,
                    Err(_) => {}
                }
            }
        }
    }
    // SAFETY: the caller has promised as much.
    unsafe { in_table(node_type, shard_of_anchor(anchor), hash, wanted) }
}

/// Finds or makes the node in a shard. Values are compared while that is not locked.
///
/// # Safety
///
/// The value is of that type.
#[inline(never)]
unsafe fn in_table(
    node_type: NodeType,
    index: usize,
    hash: u64,
    wanted: &mut dyn AnyWanted,
) -> AnyRef {
    let table = node_type.table();
    let lock = table.shard(index);
    let mut shard = lock.lock();
    if let Some(node) = shard.any(hash) {
        drop(shard);
        // SAFETY: it is from the table of that type (invariant 6).
        if unsafe { wanted.equals(&node) } {
            return node;
        }
        // SAFETY: as above.
        match search(lock, hash, node, &|node| unsafe { wanted.equals(node) }) {
            Ok(node) => return node,
            Err(locked) => shard = locked,
        }
    }
    shard.reserve();
    let (constant, common_cursor);
    constant = wanted.prepare();
    // SAFETY: no code of users runs below.
    let cursor = if let Some(local) = unsafe { node_type.local() } {
        local.touch(index);
        &local.cursor
    } else {
        common_cursor = table.common_cursor.lock();
        &*common_cursor
    };
    let slot = cursor.peek();
    // SAFETY: the cursor is of that type, and the slot is its alone. The node is born with two
    // counts, or pinned.
    unsafe {
        let birth = cursor.advance(node_type.kind().stride).with_second_count();
        wanted.move_to(slot);
        slot.header().publish(if constant.is_some() { slab::Birth::CONSTANT } else { birth });
        if let Some(known) = constant.and_then(|index| table.constants.get(index)) {
            known.store(slot.address(), Release);
        }
        shard.insert(hash, AnyRef::adopt(slot));
        AnyRef::adopt(slot)
    }
}

/// The node with this hash that `matches`, or else the shard, locked at a moment when it has none.
#[cold]
fn search<'a>(
    lock: &'a Mutex<Shard>,
    hash: u64,
    unequal: AnyRef,
    matches: &dyn Fn(&AnyRef) -> bool,
) -> Result<AnyRef, MutexGuard<'a, Shard>> {
    let mut tried = BTreeSet::from([unequal.id()]);
    loop {
        let mut shard = lock.lock();
        let mut untried = shard.all(hash);
        untried.retain(|node| tried.insert(node.id()));
        if untried.is_empty() {
            return Err(shard);
        }
        drop(shard);
        if let Some(node) = untried.into_iter().find(matches) {
            return Ok(node);
        }
    }
}

/// The node that equals `value`, if there is one.
pub(crate) fn find<T: Payload>(value: &T) -> Option<Ref<T>> {
    let (node_type, table) = (NodeType::of::<T>(), NodeType::of::<T>().table());
    let key = Key::of(value);
    let mut nodes = table.shard(key.shard()).lock().all(key.hash);
    if let Some(Lead::Parent(slot)) = key.anchor.map(|a| link::follow(node_type, a, key.hash)) {
        nodes.extend(AnyRef::revive(slot));
    }
    nodes.iter().filter_map(AnyRef::downcast).find(|node| node.get() == value)
}

/// Every node of the type.
pub(crate) fn nodes<T: Payload>() -> Vec<Ref<T>> {
    NodeType::of::<T>().table().nodes().iter().filter_map(AnyRef::downcast).collect()
}

/// The constant with this index, once it has been made.
#[inline(always)]
pub(crate) fn constant<T: Payload>(index: usize) -> Option<Ref<T>> {
    let address = NodeType::of::<T>().table().constants.get(index)?.load(Acquire);
    // SAFETY: only pinned slots of the table's type are stored there.
    (address != 0).then(|| unsafe { Ref::cast(AnyRef::adopt(SlotPtr::at(address))) })
}
