//! A thread's way into the tables: for each type, the table and a page to fill.

use super::cursor::Cursor;
use super::{Payload, Ref, Table, thread};
use crate::sync::thread_local;
use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ptr::NonNull;
use std::rc::Rc;

struct Local<T: 'static> {
    table: &'static Table<T>,
    cursor: RefCell<Cursor>,
}

/// Owns what the thread's `node_tables` point to.
struct Locals(RefCell<BTreeMap<TypeId, Rc<dyn Any>>>);

impl Drop for Locals {
    fn drop(&mut self) {
        thread::with(|thread| thread.node_tables.clear());
    }
}

thread_local! {
    static LOCALS: Locals = const { Locals(RefCell::new(BTreeMap::new())) };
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
            thread::with(|thread| thread.node_tables.set(id, NonNull::from(&*local).cast()));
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
    let local: &Local<T> = match thread::with(|thread| thread.node_tables.get(TypeId::of::<T>())) {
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
    thread::with(|thread| thread.comparing.get())
}

/// Marks a stretch in which this thread locks shards. Entering one from within another could
/// deadlock, so it panics.
pub(super) struct Comparing(());

impl Comparing {
    #[inline]
    pub(super) fn begin() -> Comparing {
        let nested = thread::with(|thread| thread.comparing.replace(true));
        assert!(!nested, "the `Eq` of a hash-consed value must not make nodes or inspect a table");
        Comparing(())
    }
}

impl Drop for Comparing {
    #[inline]
    fn drop(&mut self) {
        thread::with(|thread| thread.comparing.set(false));
    }
}
