//! A thread's way into the tables: for each type, the table and a page to fill.

use super::cache::TypeCache;
use super::slab::Cursor;
use super::{Payload, Ref, Table};
use crate::sync::thread_local;
use std::any::{Any, TypeId};
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::ptr::NonNull;
use std::rc::Rc;

struct Local<T: 'static> {
    table: &'static Table<T>,
    cursor: RefCell<Cursor>,
}

/// Owns what `CACHE` points to.
struct Locals(RefCell<BTreeMap<TypeId, Rc<dyn Any>>>);

impl Drop for Locals {
    fn drop(&mut self) {
        CACHE.with(TypeCache::clear);
    }
}

thread_local! {
    static LOCALS: Locals = const { Locals(RefCell::new(BTreeMap::new())) };
    // These two have no destructor, so they serve until the thread's very end.
    static CACHE: TypeCache = const { TypeCache::new() };
    static COMPARING: Cell<bool> = const { Cell::new(false) };
}

impl<T: Payload> Local<T> {
    /// This thread's own, or, once its thread-locals are gone, one for a single use.
    #[cold]
    fn find() -> Rc<Local<T>> {
        let new = || {
            let table = Table::<T>::get();
            Rc::new(Local { table, cursor: RefCell::new(table.cursor()) })
        };
        let kept = LOCALS.try_with(|locals| {
            let id = TypeId::of::<T>();
            let local = locals.0.borrow_mut().entry(id).or_insert_with(|| new()).clone();
            let local: Rc<Local<T>> = local.downcast().expect("it is filed under its own type");
            CACHE.with(|cache| cache.set(id, NonNull::from(&*local).cast()));
            local
        });
        kept.unwrap_or_else(|_| new())
    }
}

/// The node that equals `value`, and `value` itself if there was one already. A value with a
/// `constant` index, which no other value may share, is never counted or collected.
#[inline(always)]
pub(crate) fn intern<T: Payload>(value: T, constant: Option<usize>) -> (Ref<T>, Option<T>) {
    let found;
    let local: &Local<T> = match CACHE.with(|cache| cache.get(TypeId::of::<T>())) {
        // SAFETY: the line of `T` points to a `Local<T>` in `LOCALS`. That drops nothing before
        // its own destructor, which clears the cache and cannot begin during this call.
        Some(pointer) => unsafe { pointer.cast().as_ref() },
        None => {
            found = Local::find();
            &found
        }
    };
    if let Some(node) = constant.and_then(|index| local.table.constant(index)) {
        return (node, Some(value));
    }
    // SAFETY: `Local::find` took the cursor from that table.
    unsafe { local.table.find_or_insert(value, constant, &local.cursor) }
}

/// Whether this thread holds the lock of a shard, and so is within a payload's `Eq`.
#[inline]
pub(crate) fn comparing() -> bool {
    COMPARING.with(Cell::get)
}

/// Marks a stretch in which this thread locks shards. Entering one from within another could
/// deadlock, so it panics.
pub(super) struct Comparing(());

impl Comparing {
    #[inline]
    pub(super) fn begin() -> Comparing {
        let nested = COMPARING.with(|flag| flag.replace(true));
        assert!(!nested, "the `Eq` of a hash-consed value must not make nodes or inspect a table");
        Comparing(())
    }
}

impl Drop for Comparing {
    #[inline]
    fn drop(&mut self) {
        COMPARING.with(|flag| flag.set(false));
    }
}
