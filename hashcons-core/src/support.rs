//! What generated code calls. It is not public API: the macros are released in step with it.

#[allow(unused_imports)]
pub use crate::diagnostics::*;
pub use crate::memo::args::{Args, HandleArg, Key, Plain, PlainArg, Probe, Unordered};
pub use crate::memo::memoized;
pub use crate::memo::table::{Lookup, Memo, Pending, Site};
pub use crate::pace::tick;
#[cfg(feature = "serde")]
pub use serde;

use crate::{Handle, WeakHc};

/// A weak handle that upgrades to `H`.
#[inline]
pub fn downgrade<H: Handle>(handle: &H) -> WeakHc<H::Node, H> {
    WeakHc::new(handle.as_hc())
}

/// Keeps its items only if this crate, not the user's, has the feature `serde`.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_serde {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_serde {
    ($($items:tt)*) => {};
}

pub use __if_serde as if_serde;
