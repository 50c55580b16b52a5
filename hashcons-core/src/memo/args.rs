//! Argument lists, as they are looked up and as they are stored.
//!
//! A handle is stored as its uid, which costs no count and keeps nothing alive. Any other value is
//! cloned, and only on a miss.

use crate::{Handle, HashCons, Hc, Uid};
use foldhash::fast::FixedState;
use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash, Hasher};

/// Arguments that an index can file. [`Args`] and the [`Key`] made from them must agree.
pub trait Filed {
    /// Hashes them.
    fn feed<H: Hasher + Clone>(&self, hasher: &mut H);

    /// A number that is near for arguments whose nodes lie near each other.
    #[inline(always)]
    fn locality(&self) -> usize {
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
    /// Calls `f` for each of its handles.
    #[inline(always)]
    fn for_each_uid(&self, f: &mut impl FnMut(Uid)) {
        _ = f;
    }

    /// Whether none of its handles has been collected.
    #[inline(always)]
    fn exists(&self) -> bool {
        let mut all = true;
        self.for_each_uid(&mut |uid| all &= uid.0.exists());
        all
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

    /// Starts loading the first and the last child of each handle. Calls `step` with what it would
    /// add to the locality to put either in that handle's place.
    #[inline(always)]
    fn look_ahead(&self, step: &mut impl FnMut([usize; 2])) {
        _ = step;
    }
}

impl Filed for Uid {
    #[inline(always)]
    fn feed<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.0.bits());
    }

    #[inline(always)]
    fn locality(&self) -> usize {
        self.0.locality().number()
    }

    #[inline(always)]
    fn uid(&self) -> Option<Uid> {
        Some(*self)
    }
}

impl Key for Uid {
    #[inline]
    fn for_each_uid(&self, f: &mut impl FnMut(Uid)) {
        f(*self);
    }
}

/// An argument that is a handle.
pub struct Node<'a, T> {
    pub(super) handle: &'a Hc<T>,
    uid: Uid,
}

impl<'a, T> Node<'a, T> {
    #[inline(always)]
    pub(super) fn new(handle: &'a impl Handle<Node = T>) -> Self {
        Node { handle: handle.as_hc(), uid: handle.as_hc().uid() }
    }
}

impl<T> Filed for Node<'_, T> {
    #[inline(always)]
    fn feed<H: Hasher + Clone>(&self, hasher: &mut H) {
        self.uid.feed(hasher);
    }

    /// Unlike the uid, this need not wait for the node to be loaded.
    #[inline(always)]
    fn locality(&self) -> usize {
        self.handle.0.locality().number()
    }

    #[inline(always)]
    fn uid(&self) -> Option<Uid> {
        Some(self.uid)
    }
}

impl<T: HashCons> Args for Node<'_, T> {
    type Key = Uid;

    #[inline(always)]
    fn matches(&self, key: &Uid) -> bool {
        self.uid == *key
    }

    #[inline(always)]
    fn to_key(&self) -> Uid {
        self.uid
    }

    #[inline(always)]
    fn look_ahead(&self, step: &mut impl FnMut([usize; 2])) {
        step(T::outer_children(self.handle).map(|child| {
            let child = child.unwrap_or(self.handle.0.locality());
            child.prefetch();
            child.number().wrapping_sub(self.locality())
        }));
    }
}

/// An argument that is no handle.
pub struct Plain<'a, T: ?Sized>(pub(super) &'a T);

/// A stored [`Plain`].
pub struct Owned<T: ?Sized + ToOwned>(T::Owned);

/// Sends each value to a part of the index of its own, where the handles beside it do not crowd
/// those beside another. Large values are not worth hashing twice.
#[inline(always)]
fn scatter<T: ?Sized + Hash>(value: &T) -> usize {
    let sized = size_of::<&T>() == size_of::<&()>();
    let small = sized && size_of_val(value) <= 16 && !std::mem::needs_drop::<T>();
    if small { FixedState::with_seed(0).hash_one(value) as usize } else { 0 }
}

impl<T: ?Sized + Hash> Filed for Plain<'_, T> {
    #[inline(always)]
    fn locality(&self) -> usize {
        scatter(self.0)
    }

    #[inline]
    fn feed<H: Hasher>(&self, hasher: &mut H) {
        self.0.hash(hasher);
    }
}

impl<T: ?Sized + ToOwned + Hash> Filed for Owned<T> {
    #[inline(always)]
    fn locality(&self) -> usize {
        scatter::<T>(self.0.borrow())
    }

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
    fn locality(&self) -> usize {
        self.0.locality().wrapping_add(self.1.locality())
    }
}

impl<A: Key, B: Key> Key for (A, B) {
    #[inline]
    fn for_each_uid(&self, f: &mut impl FnMut(Uid)) {
        self.0.for_each_uid(f);
        self.1.for_each_uid(f);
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

    #[inline(always)]
    fn look_ahead(&self, step: &mut impl FnMut([usize; 2])) {
        self.0.look_ahead(step);
        self.1.look_ahead(step);
    }
}

/// An argument that the recursion passes on unchanged.
pub struct Context<A>(pub A);

impl<A: Filed> Filed for Context<A> {
    #[inline(always)]
    fn feed<H: Hasher + Clone>(&self, hasher: &mut H) {
        self.0.feed(hasher);
    }

    #[inline(always)]
    fn locality(&self) -> usize {
        scatter(&self.0.locality())
    }
}

impl<A: Key> Key for Context<A> {
    #[inline]
    fn for_each_uid(&self, f: &mut impl FnMut(Uid)) {
        self.0.for_each_uid(f);
    }
}

impl<A: Args> Args for Context<A> {
    type Key = Context<A::Key>;

    #[inline]
    fn matches(&self, key: &Self::Key) -> bool {
        self.0.matches(&key.0)
    }

    #[inline]
    fn to_key(&self) -> Self::Key {
        Context(self.0.to_key())
    }
}

/// Two arguments whose order does not matter. Handles are stored in ascending order.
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
    fn locality(&self) -> usize {
        self.0.locality().wrapping_add(self.1.locality())
    }
}

impl<A: Key> Key for Unordered<A> {
    #[inline]
    fn for_each_uid(&self, f: &mut impl FnMut(Uid)) {
        self.0.for_each_uid(f);
        self.1.for_each_uid(f);
    }
}

impl<A: Args> Args for Unordered<A> {
    type Key = Unordered<A::Key>;

    #[inline]
    fn matches(&self, key: &Self::Key) -> bool {
        if let Some(uids) = self.sorted() {
            return key.0.uid().zip(key.1.uid()) == Some(uids);
        }
        (self.0.matches(&key.0) && self.1.matches(&key.1))
            || (self.0.matches(&key.1) && self.1.matches(&key.0))
    }

    #[inline]
    fn to_key(&self) -> Self::Key {
        let (a, b) = (self.0.to_key(), self.1.to_key());
        if a.uid() <= b.uid() { Unordered(a, b) } else { Unordered(b, a) }
    }

    #[inline(always)]
    fn look_ahead(&self, step: &mut impl FnMut([usize; 2])) {
        self.0.look_ahead(step);
        self.1.look_ahead(step);
    }
}
