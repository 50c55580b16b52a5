//! Hash-consing and memoization for plain enums and plain recursion.

// Generated code names this crate in one way, inside it and outside.
extern crate self as hashcons_core;

mod budget;
mod collect;
pub mod dag;
mod diagnostics;
mod gauge;
mod handle;
mod inspect;
mod limit;
mod map;
mod memo;
mod pace;
#[cfg(feature = "pure")]
pub mod pure;
mod raw;
mod seed;
mod stack;
mod sync;
mod unchecked;

#[doc(hidden)]
#[path = "support.rs"]
pub mod __private;

pub use budget::LimitExceeded;
pub use collect::collect;
pub use handle::{Handle, HashCons, Hc, Uid, WeakHc};
pub use hashcons_derive::{HashCons, memo};
pub use inspect::{AuditError, Stats, audit, stats};
pub use limit::Limit;
pub use map::*;
pub use memo::fix::{memo_fix, memo_fix2};
pub use stack::grow_stack;
