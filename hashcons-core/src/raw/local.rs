//! A thread's way into the tables: for each type, the table and a page to fill.

use super::cursor::Cursor;
use super::registry::AnyTable;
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

/// A [`Local`], whatever its type.
pub(super) trait AnyLocal: Any {
    fn table(&self) -> &'static dyn AnyTable;
    fn cursor(&self) -> &RefCell<Cursor>;
}

impl<T: Payload> AnyLocal for Local<T> {
    fn table(&self) -> &'static dyn AnyTable {
        self.table
    }

    fn cursor(&self) -> &RefCell<Cursor> {
        &self.cursor
    }
}

/// This thread's, one for each type that it has made.
pub(super) fn all() -> Vec<Rc<dyn AnyLocal>> {
    LOCALS.try_with(|locals| locals.0.borrow().values().cloned().collect()).unwrap_or_default()
}

/// Owns what the thread's `node_tables` point to.
struct Locals(RefCell<BTreeMap<TypeId, Rc<dyn AnyLocal>>>);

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
            let local: Rc<dyn Any> =
                locals.0.borrow_mut().entry(id).or_insert_with(|| new()).clone();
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

/// The node that equals `value`. It takes the value if the node is new, and otherwise leaves it:
/// a move so soon after the value was written would stall.
#[inline(never)]
pub(crate) fn intern<T: Payload>(value: &mut Option<T>) -> Ref<T> {
    let Some(local) = cached::<T>() else { return intern_slowly(value, None) };
    // SAFETY: see `cached`.
    let local = unsafe { local.as_ref() };
    // SAFETY: `Local::find` took the cursor from that table.
    unsafe { local.table.intern(value, &local.cursor) }
}

/// The same, in any case. A value with a `constant` index, which no other value may share, is never
/// counted or collected.
#[cold]
#[inline(never)]
pub(crate) fn intern_slowly<T: Payload>(value: &mut Option<T>, constant: Option<usize>) -> Ref<T> {
    let local = Local::<T>::find();
    // SAFETY: `Local::find` took the cursor from that table.
    unsafe { local.table.intern_slowly(value, constant, &local.cursor) }
}

/// Whether this thread is within a payload's `Eq`, or in another stretch of [`Comparing`].
#[inline]
pub(crate) fn comparing() -> bool {
    thread::with(|thread| thread.comparing.get())
}

/// Marks a stretch in which this thread compares payloads or inspects a table. Entering one from
/// within another could deadlock or never end, so it panics.
pub(super) struct Comparing(());

impl Comparing {
    #[inline]
    pub(super) fn begin() -> Comparing {
        Comparing::refuse();
        thread::with(|thread| thread.comparing.set(true));
        Comparing(())
    }

    /// Panics within such a stretch.
    #[inline]
    pub(super) fn refuse() {
        assert!(
            !comparing(),
            "the `Eq` of a hash-consed value must not make nodes or inspect a table"
        );
    }
}

impl Drop for Comparing {
    #[inline]
    fn drop(&mut self) {
        thread::with(|thread| thread.comparing.set(false));
    }
}
