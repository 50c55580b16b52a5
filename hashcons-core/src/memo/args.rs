//! Argument lists, as they are looked up and as they are stored.
//!
//! A handle is stored as its uid, which costs no count and keeps nothing alive. Any other value is
//! cloned, and only on a miss.

use crate::{Handle, Uid};
use std::borrow::Borrow;
use std::hash::{Hash, Hasher};

/// Stored arguments.
pub trait Key: Send + 'static {
    /// Hashes as the [`Args`] that it came from.
    fn feed<H: Hasher + Clone>(&self, hasher: &mut H);

    /// Whether none of its handles has been collected.
    fn exists(&self) -> bool;
}

/// Borrowed arguments.
pub trait Args {
    /// How they are stored.
    type Key: Key;

    /// Hashes them.
    fn feed<H: Hasher + Clone>(&self, hasher: &mut H);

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

impl Key for Uid {
    #[inline]
    fn feed<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.0.bits());
    }

    #[inline]
    fn exists(&self) -> bool {
        self.0.exists()
    }
}

impl Args for Uid {
    type Key = Uid;

    #[inline]
    fn feed<H: Hasher + Clone>(&self, hasher: &mut H) {
        Key::feed(self, hasher);
    }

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

impl<T: ?Sized + ToOwned<Owned: Send> + Hash + 'static> Key for Owned<T> {
    #[inline]
    fn feed<H: Hasher>(&self, hasher: &mut H) {
        T::hash(self.0.borrow(), hasher);
    }

    #[inline]
    fn exists(&self) -> bool {
        true
    }
}

impl<T: ?Sized + ToOwned<Owned: Send> + Eq + Hash + 'static> Args for Plain<'_, T> {
    type Key = Owned<T>;

    #[inline]
    fn feed<H: Hasher>(&self, hasher: &mut H) {
        self.0.hash(hasher);
    }

    #[inline]
    fn matches(&self, key: &Owned<T>) -> bool {
        T::eq(self.0, key.0.borrow())
    }

    #[inline]
    fn to_key(&self) -> Owned<T> {
        Owned(self.0.to_owned())
    }
}

impl Key for () {
    #[inline]
    fn feed<H: Hasher>(&self, _: &mut H) {}

    #[inline]
    fn exists(&self) -> bool {
        true
    }
}

impl Args for () {
    type Key = ();

    #[inline]
    fn feed<H: Hasher>(&self, _: &mut H) {}

    #[inline]
    fn matches(&self, (): &()) -> bool {
        true
    }

    #[inline]
    fn to_key(&self) {}
}

impl<A: Key, B: Key> Key for (A, B) {
    #[inline]
    fn feed<H: Hasher + Clone>(&self, hasher: &mut H) {
        self.0.feed(hasher);
        self.1.feed(hasher);
    }

    #[inline]
    fn exists(&self) -> bool {
        self.0.exists() && self.1.exists()
    }
}

impl<A: Args, B: Args> Args for (A, B) {
    type Key = (A::Key, B::Key);

    #[inline]
    fn feed<H: Hasher + Clone>(&self, hasher: &mut H) {
        self.0.feed(hasher);
        self.1.feed(hasher);
    }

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

/// Hashes two things in a way that does not depend on their order.
#[inline]
fn feed_unordered<T, H: Hasher + Clone>(pair: [&T; 2], hasher: &mut H, feed: impl Fn(&T, &mut H)) {
    let [a, b] = pair.map(|one| {
        let mut alone = hasher.clone();
        feed(one, &mut alone);
        alone.finish()
    });
    hasher.write_u64(a.wrapping_add(b));
}

impl<A: Key> Key for Unordered<A> {
    #[inline]
    fn feed<H: Hasher + Clone>(&self, hasher: &mut H) {
        feed_unordered([&self.0, &self.1], hasher, A::feed);
    }

    #[inline]
    fn exists(&self) -> bool {
        self.0.exists() && self.1.exists()
    }
}

impl<A: Args> Args for Unordered<A> {
    type Key = Unordered<A::Key>;

    #[inline]
    fn feed<H: Hasher + Clone>(&self, hasher: &mut H) {
        feed_unordered([&self.0, &self.1], hasher, A::feed);
    }

    #[inline]
    fn matches(&self, key: &Self::Key) -> bool {
        (self.0.matches(&key.0) && self.1.matches(&key.1))
            || (self.0.matches(&key.1) && self.1.matches(&key.0))
    }

    #[inline]
    fn to_key(&self) -> Self::Key {
        Unordered(self.0.to_key(), self.1.to_key())
    }
}
