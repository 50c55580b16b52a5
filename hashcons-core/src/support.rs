//! What generated code calls. It is not public API: the macros are released in step with it.

#[allow(unused_imports)]
pub use crate::diagnostics::*;
pub use crate::memo::args::{Args, Key, Plain, Probe, Unordered};
pub use crate::memo::memoized;
pub use crate::memo::table::{Lookup, Memo, Pending, Site};
pub use crate::pace::tick;
#[cfg(feature = "serde")]
pub use serde;

use crate::{Handle, Hc, WeakHc};

/// A weak handle that upgrades to `H`.
#[inline]
pub fn downgrade<T, H>(handle: &Hc<T>) -> WeakHc<T, H> {
    WeakHc::new(handle)
}

/// Asks the user's `normalize`, which may answer with either kind of handle.
#[inline(always)]
pub fn normalize<T, H: Handle<Node = T>>(
    node: &T,
    function: impl FnOnce(&T) -> Option<H>,
) -> Option<Hc<T>> {
    function(node).map(Into::into)
}

/// An argument that may be a reference without being spelled as one: an alias, or `self` in an
/// `impl` for `&T`. Method resolution decides, as it does for [`Probe`].
pub struct Peel<'a, T: ?Sized>(pub &'a T);

/// The methods of [`Peel`] and [`Probe`], without names that could shadow a user's.
pub mod probes {
    pub use super::{PeelReference as _, PeelValue as _};
    pub use crate::memo::args::{HandleArg as _, PlainArg as _};
}

/// See [`Peel`].
pub trait PeelReference<'a, T: ?Sized> {
    /// The target of the reference.
    fn __peel(&self) -> &'a T;
}

impl<'a, T: ?Sized + ToOwned> PeelReference<'a, T> for Peel<'a, &T> {
    #[inline(always)]
    fn __peel(&self) -> &'a T {
        self.0
    }
}

/// See [`Peel`].
pub trait PeelValue<'a, T: ?Sized> {
    /// The argument itself.
    fn __peel(&self) -> &'a T;
}

impl<'a, T: ?Sized> PeelValue<'a, T> for &Peel<'a, T> {
    #[inline(always)]
    fn __peel(&self) -> &'a T {
        self.0
    }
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
