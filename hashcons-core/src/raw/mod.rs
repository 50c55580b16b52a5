//! All of the crate's unsafe code, behind an interface that safe code cannot misuse.
//!
//! # Invariants
//!
//! 1. **Slots stay.** A slot's memory is never unmapped and only ever holds one type, so its
//!    header may be read at any time, through any pointer that once led to it.
//! 2. **One cycle, one actor per step.** A slot goes from *free* to *live* by the one thread that
//!    owns its page; from *live* to *dying* by the sweep whose compare-and-swap saw a count of
//!    zero; from *dying* to *dead* by that sweep, once the destructor has ended; and from *dead*
//!    to *free* when the slot's one table entry is dropped, under the lock of its shard.
//! 3. **A value is read only under a count**, and a count is taken only from another count or by
//!    a compare-and-swap that saw the slot live. The table's own comparisons follow this rule, so
//!    a sweep runs destructors without a lock.
//! 4. **A generation never repeats at an address.** A page's generation rises whenever a thread
//!    takes the page, a thread fills each slot at most once per taking, and the page retires
//!    before the number would wrap.
//! 5. **Counts never wrap.** A count that nears its limit pins the node for good.
//! 6. **Nothing above depends on a payload's `Hash` or `Eq`.** They choose a shard and a match,
//!    but entries leave the table by the state of their slots alone.
//! 7. **Nodes are `Send + Sync + 'static`.** Only [`Table`] makes them, and [`Ref`] is invariant.
//! 8. **A thread's memo tables are touched only under the lock of their shelf**, and references to
//!    them are confined to closures that end before it is released.
//! 9. **A lone thread may skip a lock or a locked instruction**, for a stretch in which it runs
//!    nothing that could start another: no code of users, and no allocator.

#![allow(unsafe_code)]

mod any;
mod cache;
mod cursor;
mod header;
mod intern;
mod key;
mod local;
pub(crate) mod os;
mod pulse;
mod reference;
mod registry;
mod set;
pub(crate) mod shelf;
mod slab;
mod solo;
mod sweep;
mod table;
#[cfg(all(test, not(hashcons_model)))]
mod tests;
pub(crate) mod thread;

pub(crate) use any::AnyRef;
pub(crate) use cursor::NURSERY;
pub(crate) use local::{comparing, constant, intern, intern_slowly};
pub(crate) use pulse::{Question, beat};
pub use reference::Locality;
pub(crate) use reference::{Id, Ref, WeakRef};
pub(crate) use registry::Census;
pub(crate) use sweep::{Panic, Sweep, dismiss, keep_first};
pub(crate) use table::Table;

/// What the table asks of a value.
pub(crate) trait Payload: Eq + std::hash::Hash + Send + Sync + 'static {}

impl<T: Eq + std::hash::Hash + Send + Sync + 'static> Payload for T {}
