//! Nodes of any type, and their children.

use super::registry::{self, AnyTable};
use super::slab::SlotPtr;
use super::{Id, Ref, sweep, thread};
use crate::sync::thread_local;
use std::any::TypeId;
use std::cell::RefCell;
use std::mem::ManuallyDrop;

/// One count on a node of any type.
pub(crate) struct AnyRef {
    slot: SlotPtr,
    table: &'static dyn AnyTable,
}

thread_local! {
    static VISITED: RefCell<ManuallyDrop<Vec<AnyRef>>> =
        const { RefCell::new(ManuallyDrop::new(Vec::new())) };
}

/// Called by a handle that is being hashed. A flag tells it that it is being traced, rather than
/// the hasher's type, so that it is also found behind `dyn Hasher` or a hasher of the payload's own.
#[inline]
pub(super) fn report<T>(node: &Ref<T>) {
    #[cold]
    fn record<T>(node: &Ref<T>) {
        VISITED.with(|visited| visited.borrow_mut().push(AnyRef::new(node)));
    }
    if thread::with(|thread| thread.tracing.get()) {
        record(node);
    }
}

impl AnyRef {
    pub(crate) fn new<T>(node: &Ref<T>) -> AnyRef {
        // A `Ref<T>` exists, so `T` is `'static` (invariant 7) and this id is exactly its own.
        let table = registry::find(typeid::of::<T>()).expect("a node has a table");
        node.slot().header().retain();
        AnyRef { slot: node.slot(), table }
    }

    pub(crate) fn id(&self) -> Id {
        Id::of(self.slot)
    }

    pub(crate) fn node_type(&self) -> TypeId {
        self.table.node_type()
    }

    #[cfg(feature = "serde")]
    pub(crate) fn node_type_name(&self) -> &'static str {
        self.table.node_type_name()
    }

    pub(crate) fn downcast<T: 'static>(&self) -> Option<Ref<T>> {
        // SAFETY: the type was just compared.
        (self.node_type() == TypeId::of::<T>()).then(|| unsafe { self.cast() })
    }

    /// [`AnyRef::downcast`] to the type of `example`, which stands in for the bound `'static`.
    #[cfg(feature = "serde")]
    pub(crate) fn downcast_like<T>(&self, _example: &Ref<T>) -> Option<Ref<T>> {
        // SAFETY: as in `new`, the id is exactly that of `T`.
        (self.node_type() == typeid::of::<T>()).then(|| unsafe { self.cast() })
    }

    /// # Safety
    ///
    /// The node is a `T`.
    unsafe fn cast<T>(&self) -> Ref<T> {
        self.slot.header().retain();
        // SAFETY: the type agrees, and the count was just taken.
        unsafe { Ref::adopt(self.slot) }
    }

    /// The handles that the node's `Hash` visits, in that order, with repetitions.
    pub(crate) fn children(&self) -> Vec<AnyRef> {
        fn swap(visited: Vec<AnyRef>) -> Vec<AnyRef> {
            VISITED.with(|current| std::mem::replace(&mut **current.borrow_mut(), visited))
        }
        /// The trace that ours interrupts, if any.
        struct Outer(bool, Vec<AnyRef>);
        impl Drop for Outer {
            fn drop(&mut self) {
                thread::with(|thread| thread.tracing.set(self.0));
                swap(std::mem::take(&mut self.1));
            }
        }
        let _outer = Outer(thread::with(|thread| thread.tracing.replace(true)), swap(Vec::new()));
        // SAFETY: the slot is of that table, and we have a count.
        unsafe { self.table.hash(self.slot) };
        swap(Vec::new())
    }
}

impl Clone for AnyRef {
    fn clone(&self) -> AnyRef {
        self.slot.header().retain();
        AnyRef { slot: self.slot, table: self.table }
    }
}

impl Drop for AnyRef {
    fn drop(&mut self) {
        if self.slot.header().release() {
            // SAFETY: the slot is of that table.
            unsafe { sweep::orphaned(self.slot, self.table.destructor()) };
        }
    }
}
