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

/// This thread's `Local<T>`, if it is at hand. It is valid until the caller returns: it lies in
/// `LOCALS`, which drops nothing before its own destructor, and that clears the cache and cannot
/// begin during a call.
#[inline(always)]
fn cached<T: 'static>() -> Option<NonNull<Local<T>>> {
    thread::with(|thread| thread.node_tables.get(TypeId::of::<T>())).map(NonNull::cast)
}

/// The constant with this index, if it has been made and its table is at hand.
#[inline(always)]
pub(crate) fn constant<T: Payload>(index: usize) -> Option<Ref<T>> {
    // SAFETY: see `cached`.
    unsafe { cached::<T>()?.as_ref() }.table.constant(index)
}

/// The node that equals `value`. Once no lock is held, calls `made` if the node is new, and
/// otherwise hands `value` to `unused`.
///
/// A value with a `constant` index, which no other value may share, is never counted or collected.
#[inline(never)]
pub(crate) fn intern<T: Payload>(
    value: T,
    constant: impl FnOnce(&T) -> Option<usize>,
    made: impl FnOnce(),
    unused: impl FnOnce(T),
) -> Ref<T> {
    let found;
    let local: &Local<T> = match cached() {
        // SAFETY: see `cached`.
        Some(local) => unsafe { local.as_ref() },
        None => {
            found = Local::find();
            &found
        }
    };
    let constant = constant(&value);
    // The value moves only at the end: a copy so soon after it was written would stall.
    match local.table.search(&value) {
        Ok(node) => {
            unused(value);
            node
        }
        Err(vacancy) => {
            // SAFETY: `Local::find` took the cursor from that table.
            let node = unsafe { vacancy.fill(value, constant, &local.cursor) };
            made();
            node
        }
    }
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
