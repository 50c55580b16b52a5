//! Argument lists, as they are looked up and as they are stored.
//!
//! A handle is stored as its uid, which costs no count and keeps nothing alive. Any other value is
//! cloned, and only on a miss.

use crate::{Handle, Uid};
use std::borrow::Borrow;
use std::hash::{Hash, Hasher};

/// Arguments that an index can file. [`Args`] and the [`Key`] made from them must agree.
pub trait Filed {
    /// Hashes them.
    fn feed<H: Hasher + Clone>(&self, hasher: &mut H);

    /// A number that is near for arguments whose nodes lie near each other.
    #[inline(always)]
    fn locality(&self) -> u64 {
        0
    }

    /// The uid, if this is a single handle.
    #[inline(always)]
    fn uid(&self) -> Option<Uid> {
        None
    }
}

/// Stored arguments.
pub trait Key: Filed + Send + 'static {
    /// Whether none of its handles has been collected.
    #[inline(always)]
    fn exists(&self) -> bool {
        true
    }
}

/// Borrowed arguments.
pub trait Args: Filed {
    /// How they are stored.
    type Key: Key;

    /// Whether `key` came from equal arguments.
    fn matches(&self, key: &Self::Key) -> bool;

    /// Copies them for storing.
    fn to_key(&self) -> Self::Key;
}

/// An argument of which it is yet to be seen whether it is a handle. Method resolution decides:
/// [`HandleArg`] applies to `Probe` itself and so comes first, [`PlainArg`] to a reference.
pub struct Probe<'a, T: ?Sized>(pub &'a T);

/// See [`Probe`].
pub trait HandleArg {
    /// The argument, for a lookup.
    fn __arg(&self) -> Uid;

    /// Yes.
    #[inline(always)]
    fn __is_handle(&self) -> bool {
        true
    }
}

impl<H: Handle> HandleArg for Probe<'_, H> {
    #[inline(always)]
    fn __arg(&self) -> Uid {
        self.0.as_hc().uid()
    }
}

/// See [`Probe`].
pub trait PlainArg<'a, T: ?Sized> {
    /// The argument, for a lookup.
    fn __arg(&self) -> Plain<'a, T>;

    /// No.
    #[inline(always)]
    fn __is_handle(&self) -> bool {
        false
    }
}

impl<'a, T: ?Sized> PlainArg<'a, T> for &Probe<'a, T> {
    #[inline(always)]
    fn __arg(&self) -> Plain<'a, T> {
        Plain(self.0)
    }
}

impl Filed for Uid {
    #[inline(always)]
    fn feed<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.0.bits());
    }

    #[inline(always)]
    fn locality(&self) -> u64 {
        self.0.locality()
    }

    #[inline(always)]
    fn uid(&self) -> Option<Uid> {
        Some(*self)
    }
}

impl Key for Uid {
    #[inline]
    fn exists(&self) -> bool {
        self.0.exists()
    }
}

impl Args for Uid {
    type Key = Uid;

    #[inline]
    fn matches(&self, key: &Uid) -> bool {
        self == key
    }

    #[inline]
    fn to_key(&self) -> Uid {
        *self
    }
}

/// An argument that is no handle.
pub struct Plain<'a, T: ?Sized>(&'a T);

/// A stored [`Plain`].
pub struct Owned<T: ?Sized + ToOwned>(T::Owned);

impl<T: ?Sized + Hash> Filed for Plain<'_, T> {
    #[inline]
    fn feed<H: Hasher>(&self, hasher: &mut H) {
        self.0.hash(hasher);
    }
}

impl<T: ?Sized + ToOwned + Hash> Filed for Owned<T> {
    #[inline]
    fn feed<H: Hasher>(&self, hasher: &mut H) {
        T::hash(self.0.borrow(), hasher);
    }
}

impl<T: ?Sized + ToOwned<Owned: Send> + Hash + 'static> Key for Owned<T> {}

impl<T: ?Sized + ToOwned<Owned: Send> + Eq + Hash + 'static> Args for Plain<'_, T> {
    type Key = Owned<T>;

    #[inline]
    fn matches(&self, key: &Owned<T>) -> bool {
        T::eq(self.0, key.0.borrow())
    }

    #[inline]
    fn to_key(&self) -> Owned<T> {
        Owned(self.0.to_owned())
    }
}

impl Filed for () {
    #[inline]
    fn feed<H: Hasher>(&self, _: &mut H) {}
}

impl Key for () {}

impl Args for () {
    type Key = ();

    #[inline]
    fn matches(&self, (): &()) -> bool {
        true
    }

    #[inline]
    fn to_key(&self) {}
}

impl<A: Filed, B: Filed> Filed for (A, B) {
    #[inline(always)]
    fn feed<H: Hasher + Clone>(&self, hasher: &mut H) {
        self.0.feed(hasher);
        self.1.feed(hasher);
    }

    #[inline(always)]
    fn locality(&self) -> u64 {
        self.0.locality().wrapping_add(self.1.locality())
    }
}

impl<A: Key, B: Key> Key for (A, B) {
    #[inline]
    fn exists(&self) -> bool {
        self.0.exists() && self.1.exists()
    }
}

impl<A: Args, B: Args> Args for (A, B) {
    type Key = (A::Key, B::Key);

    #[inline]
    fn matches(&self, key: &Self::Key) -> bool {
        self.0.matches(&key.0) && self.1.matches(&key.1)
    }

    #[inline]
    fn to_key(&self) -> Self::Key {
        (self.0.to_key(), self.1.to_key())
    }
}

/// Two arguments whose order does not matter.
pub struct Unordered<A>(pub A, pub A);

impl<A: Filed> Unordered<A> {
    /// The two uids in ascending order, if these are handles.
    #[inline(always)]
    fn sorted(&self) -> Option<(Uid, Uid)> {
        let (a, b) = (self.0.uid()?, self.1.uid()?);
        Some((a.min(b), a.max(b)))
    }
}

impl<A: Filed> Filed for Unordered<A> {
    #[inline(always)]
    fn feed<H: Hasher + Clone>(&self, hasher: &mut H) {
        if let Some(uids) = self.sorted() {
            return uids.feed(hasher);
        }
        let [a, b] = [&self.0, &self.1].map(|one| {
            let mut alone = hasher.clone();
            one.feed(&mut alone);
            alone.finish()
        });
        hasher.write_u64(a.wrapping_add(b));
    }

    #[inline(always)]
    fn locality(&self) -> u64 {
        self.0.locality().wrapping_add(self.1.locality())
    }
}

impl<A: Key> Key for Unordered<A> {
    #[inline]
    fn exists(&self) -> bool {
        self.0.exists() && self.1.exists()
    }
}

impl<A: Args> Args for Unordered<A> {
    type Key = Unordered<A::Key>;

    #[inline]
    fn matches(&self, key: &Self::Key) -> bool {
        if let Some(uids) = self.sorted() {
            return key.sorted() == Some(uids);
        }
        (self.0.matches(&key.0) && self.1.matches(&key.1))
            || (self.0.matches(&key.1) && self.1.matches(&key.0))
    }

    #[inline]
    fn to_key(&self) -> Self::Key {
        Unordered(self.0.to_key(), self.1.to_key())
    }
}
