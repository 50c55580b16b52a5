//! The list of all tables, and what can be asked of one whatever its type.

use super::cursor::Young;
use super::slab::{Slab, SlotPtr, Span};
use super::{Payload, Table, sweep};
use crate::sync::RwLock;
use std::any::{Any, TypeId};
use std::collections::BTreeMap;

static TABLES: RwLock<BTreeMap<TypeId, &'static dyn AnyTable>> = RwLock::new(BTreeMap::new());

pub(super) fn all() -> Vec<&'static dyn AnyTable> {
    TABLES.read().values().copied().collect()
}

pub(super) fn find(node_type: TypeId) -> Option<&'static dyn AnyTable> {
    TABLES.read().get(&node_type).copied()
}

impl<T: Payload> Table<T> {
    /// The table of `T`. Threads remember it, so this is not on the path of a constructor.
    pub(crate) fn get() -> &'static Table<T> {
        let id = TypeId::of::<T>();
        let table: &dyn Any =
            find(id).unwrap_or_else(|| *TABLES.write().entry(id).or_insert_with(Self::leak));
        table.downcast_ref().expect("a table is filed under its own type")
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
