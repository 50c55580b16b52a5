//! Where a thread keeps its memo tables.
//!
//! The thread *opens* its shelf, by locking it, for the length of an outermost call. A collection
//! only ever tries that lock, so it reaches the tables of idle and ended threads and never waits
//! for a busy one.

use super::{Id, beat, thread};
use crate::sync::{AtomicBool, Mutex, thread_local};
use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::Range;
use std::ptr::NonNull;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Release};

/// Things to drop once no lock is held.
pub(crate) type Litter = Vec<Box<dyn Send>>;

/// What becomes of the memory of a table that is emptied.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Memory {
    /// It serves again, if the table made good use of it.
    Keep,
    Release,
}

/// A memo table, whatever its types.
pub(crate) trait Shelved: Any + Send {
    fn len(&self) -> usize;

    /// Moves every entry to `litter`, without running users' code.
    fn empty_into(&self, litter: &mut Litter, memory: Memory);

    /// Drops those results at `positions` that the running call has no right to, and calls
    /// `settle` after each. No entry moves. After a panic, `positions` are those still to do.
    fn drop_stale(&self, positions: &mut Range<usize>, settle: &mut dyn FnMut());

    /// Calls `f` with each handle among the arguments of a result, and the position of that.
    fn for_each_argument(&self, f: &mut dyn FnMut(Id, usize));

    /// Removes the entries whose results were dropped.
    fn compact(&self);
}

/// The table of a closure is told from others of its type by a number.
type Key = (TypeId, Option<u64>);

#[derive(Default)]
pub(super) struct Tables(RefCell<BTreeMap<Key, Rc<dyn Shelved>>>);

// SAFETY: the tables are `Send`, and a clone of an `Rc` never outlives the opening in which it
// was made (invariant 8), so all of its owners move together.
unsafe impl Send for Tables {}

#[derive(Default)]
struct Shelf {
    tables: Mutex<Tables>,
    abandoned: AtomicBool,
}

static SHELVES: Mutex<Vec<Arc<Shelf>>> = Mutex::new(Vec::new());

/// Its destructor leaves the results to a collection: theirs may need thread-locals that are gone.
struct Owner(Arc<Shelf>);

impl Owner {
    fn new() -> Owner {
        let shelf = Arc::<Shelf>::default();
        SHELVES.lock().push(shelf.clone());
        Owner(shelf)
    }
}

impl Drop for Owner {
    fn drop(&mut self) {
        thread::with(|thread| thread.memo_tables.clear());
        self.0.abandoned.store(true, Release);
    }
}

thread_local! {
    static OWNER: Owner = Owner::new();
}

/// Whether an outermost call is running on this thread.
#[inline]
pub(crate) fn is_open() -> bool {
    thread::with(|thread| thread.open_shelf.get()).is_some()
}

/// Runs `call` with this thread's shelf open. Once the thread's own is gone, it gets a new one.
#[inline]
pub(crate) fn open<R>(call: impl FnOnce() -> R) -> R {
    struct Close;
    impl Drop for Close {
        fn drop(&mut self) {
            thread::with(|thread| thread.open_shelf.set(None));
        }
    }
    assert!(!is_open());
    let temporary;
    let shelf = match OWNER.try_with(|owner| NonNull::from(&*owner.0)) {
        // SAFETY: the destructor of `OWNER` cannot begin during this call.
        Ok(shelf) => unsafe { shelf.as_ref() },
        Err(_) => {
            temporary = Owner::new();
            &temporary.0
        }
    };
    let tables = shelf.tables.lock();
    thread::with(|thread| thread.open_shelf.set(Some(NonNull::from(&*tables))));
    let _close = Close;
    call()
}

fn with_open<R>(f: impl FnOnce(&Tables) -> R) -> Option<R> {
    // SAFETY: `open` is further up the stack, and holds the lock.
    thread::with(|thread| thread.open_shelf.get()).map(|tables| f(unsafe { tables.as_ref() }))
}

/// Calls `hit` with the unnumbered table of type `T` that `Name` names, if it can be had at once,
/// and `miss` otherwise. Either gets `state`.
#[inline(always)]
pub(crate) fn with_cached<Name, T: Shelved, S, R>(
    state: S,
    hit: impl FnOnce(S, &T) -> R,
    miss: impl FnOnce(S) -> R,
) -> R {
    match thread::with(|thread| thread.memo_tables.get(typeid::of::<(Name, T)>())) {
        // SAFETY: `T` is `'static`, so the id fixes it. The table is on the open shelf.
        Some(table) if is_open() => hit(state, unsafe { table.cast().as_ref() }),
        _ => miss(state),
    }
}

/// Calls `f` with a table of the open shelf, which `new` makes if need be.
pub(crate) fn with_table<Name, T: Shelved, R>(
    number: Option<u64>,
    new: impl FnOnce() -> T,
    f: impl FnOnce(&T) -> R,
) -> R {
    let id = typeid::of::<(Name, T)>();
    let table: Rc<dyn Any> = with_open(|tables| {
        tables.0.borrow_mut().entry((id, number)).or_insert_with(|| Rc::new(new())).clone()
    })
    .expect("the shelf is open");
    let table: &T = table.downcast_ref().expect("a table is filed under its own type");
    // Only numbered tables ever leave a shelf before it is abandoned.
    if number.is_none() {
        thread::with(|thread| thread.memo_tables.set(id, NonNull::from(table).cast()));
    }
    f(table)
}

/// Calls `f` with the tables of the shelf, or with none if it is not open.
pub(crate) fn with_open_tables<R>(f: impl FnOnce(&[&dyn Shelved]) -> R) -> R {
    let tables = with_open(|tables| tables.0.borrow().values().cloned().collect::<Vec<_>>());
    f(&Vec::from_iter(tables.iter().flatten().map(|table| &**table)))
}

/// Calls `f`, which runs no code of users, with this thread's tables.
fn with_own(f: impl FnOnce(&Tables)) {
    if is_open() {
        with_open(f);
    } else {
        // Without an owner there are no tables.
        _ = OWNER.try_with(|owner| f(&owner.0.tables.lock()));
    }
}

/// Empties this thread's tables.
pub(crate) fn empty_own(litter: &mut Litter) {
    with_own(|tables| {
        for table in tables.0.borrow().values().filter(|table| table.len() > 0) {
            table.empty_into(litter, Memory::Keep);
        }
    });
}

/// Empties the tables of every shelf that is not open.
pub(crate) fn empty_idle(litter: &mut Litter, memory: Memory) {
    SHELVES.lock().retain(|shelf| {
        let abandoned = shelf.abandoned.load(Acquire);
        let Some(tables) = shelf.tables.try_lock() else { return true };
        beat();
        tables.0.borrow_mut().retain(|(_, number), table| {
            table.empty_into(litter, memory);
            // A closure that was dropped on another thread could not remove its table.
            number.is_none()
        });
        !abandoned
    });
}

/// Removes a numbered table of this thread.
pub(crate) fn remove<Name, T: Shelved>(number: u64, litter: &mut Litter) {
    with_own(|tables| {
        let table = tables.0.borrow_mut().remove(&(typeid::of::<(Name, T)>(), Some(number)));
        table.inspect(|table| table.empty_into(litter, Memory::Release));
    });
}
