//! Handles: strong, weak, and the trait that named ones share with [`Hc`].

use crate::collect::pacing;
use crate::collect::unchecked::Unchecked;
use crate::limit::step::tick;
use crate::raw::{self, Birth, Id, Locality, Ref, WeakRef, stack};
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::Deref;

/// A type whose values can be interned. Derive it, or write an empty `impl`.
///
/// `Eq` and `Hash` say which values are the same. The handles that `Hash` visits are the node's
/// children.
#[diagnostic::on_unimplemented(
    note = "derive `HashCons` for a type of your own, and wrap any other in a struct that does"
)]
pub trait HashCons: Eq + Hash + Send + Sync + Sized + 'static {
    /// Asked before any node is made: `Some` stands in for `node`. It may call constructors.
    #[inline]
    fn normalize(node: &Self) -> Option<Hc<Self>> {
        _ = node;
        None
    }

    /// Asked before `normalize`: an error says why there must be no such node.
    #[doc(hidden)]
    #[inline]
    fn __check(node: &Self) -> Result<(), String> {
        _ = node;
        Ok(())
    }

    /// False if `normalize` is not overridden, and so needs no stack.
    #[doc(hidden)]
    const __NORMALIZES: bool = true;

    /// A small number, different for each value without fields. Those are never counted.
    #[doc(hidden)]
    #[inline]
    fn constant_index(node: &Self) -> Option<usize> {
        _ = node;
        None
    }

    /// Where the first and the last child are, for prefetching.
    #[doc(hidden)]
    #[inline]
    fn outer_children(node: &Self) -> [Option<Locality>; 2] {
        _ = node;
        [None; 2]
    }
}

/// A handle to the one node that holds a value of `T`.
///
/// It is one word, as is `Option<Hc<T>>`. `==` and `Hash` go by identity, which is structural
/// equality, in constant time.
///
/// ```
/// use hashcons_core::{HashCons, Hc};
///
/// #[derive(PartialEq, Eq, Hash)]
/// struct Name(String);
/// impl HashCons for Name {}
///
/// let (a, b) = (Hc::new(Name("x".into())), Hc::new(Name("x".into())));
/// assert!(std::ptr::eq(a.get(), b.get()));
/// ```
#[repr(transparent)]
pub struct Hc<T>(pub(crate) Ref<T>);

impl<T: HashCons> Hc<T> {
    /// Interns `value`, or returns what [`HashCons::normalize`] puts in its place.
    ///
    /// # Panics
    ///
    /// If the type has a `check` that refuses the value.
    #[inline(always)]
    #[track_caller]
    pub fn new(value: T) -> Hc<T> {
        if let Err(message) = T::__check(&value) {
            panic!("{message}");
        }
        Maker::new_checked(value)
    }
}

/// The steps of [`Hc::new`]. As functions of `Hc`, the compiler would suggest them to users.
pub(crate) struct Maker<T>(std::marker::PhantomData<T>);

impl<T: HashCons> Maker<T> {
    #[inline(always)]
    pub(crate) fn new_checked(value: T) -> Hc<T> {
        // A constructor knows its variant, so one branch is left once this is inlined there.
        let index = T::constant_index(&value);
        // It stays in this one place until a new node takes it: an unoptimized build would take
        // stack for a copy at each move.
        let mut value = Some(value);
        let node = match index {
            Some(index) => Maker::constant(&mut value, index),
            None => Maker::make(&mut value, None),
        };
        std::mem::forget(value);
        node
    }

    #[inline]
    fn constant(value: &mut Option<T>, index: usize) -> Hc<T> {
        tick();
        let Some(held) = value else { unreachable!() };
        let known = || raw::constant(index).map(Hc);
        let Some(node) = T::normalize(held).or_else(known) else {
            return Maker::make(value, Some(&Birth::Constant(index)));
        };
        discard(value);
        node
    }

    /// Normalizes and interns `value`. One that is not taken is dropped, unless its parts are lent.
    #[inline(never)]
    pub(crate) fn make(value: &mut Option<T>, birth: Option<&Birth<T>>) -> Hc<T> {
        if T::__NORMALIZES && !stack::has_room() {
            return Maker::make_with_room(value, birth);
        }
        tick();
        let Some(held) = value else { unreachable!() };
        let replacement =
            if let Some(Birth::Constant(_)) = birth { None } else { T::normalize(held) };
        let node = replacement.unwrap_or_else(|| {
            let (node, bytes) = raw::intern(value, birth);
            if value.is_none() {
                pacing::note_node(bytes.max(size_of::<T>()));
            }
            Hc(node)
        });
        if value.is_some() && !matches!(birth, Some(Birth::Lent(_))) {
            discard(value);
        }
        node
    }

    #[cold]
    #[inline(never)]
    fn make_with_room(value: &mut Option<T>, birth: Option<&Birth<T>>) -> Hc<T> {
        stack::with_room(&mut || Maker::make(value, birth))
    }
}

/// Drops a value of a user's. No limit cuts its destructor short.
#[inline(always)]
pub(crate) fn discard<T>(value: &mut Option<T>) {
    let _unchecked = std::mem::needs_drop::<T>().then(Unchecked::begin);
    *value = None;
}

impl<T> Hc<T> {
    /// The value, to match on.
    #[inline]
    #[must_use]
    pub fn get(&self) -> &T {
        self.0.get()
    }

    /// A number that no other node of this process ever has.
    #[inline]
    #[must_use]
    pub fn uid(&self) -> Uid {
        Uid(self.0.id())
    }

    /// A handle that does not keep the node alive.
    #[inline]
    #[must_use]
    pub fn downgrade(&self) -> WeakHc<T> {
        WeakHc::new(self)
    }
}

impl<T> Clone for Hc<T> {
    #[inline]
    fn clone(&self) -> Self {
        Hc(self.0.clone())
    }
}

impl<T> From<&Hc<T>> for Hc<T> {
    #[inline]
    fn from(handle: &Hc<T>) -> Self {
        handle.clone()
    }
}

impl<T> Deref for Hc<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.get()
    }
}

impl<T> AsRef<T> for Hc<T> {
    #[inline]
    fn as_ref(&self) -> &T {
        self.get()
    }
}

impl<T> PartialEq for Hc<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Hc<T> {}

impl<T> Hash for Hc<T> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

/// [`Hc<T>`], or a newtype over it such as `#[hashcons(handle = Name)]` generates.
///
/// A handle is nothing but its node: memoized functions tell handles apart by [`Uid`] alone.
pub trait Handle:
    Clone + Eq + Hash + Send + Sync + 'static + From<Hc<Self::Node>> + Into<Hc<Self::Node>>
{
    /// The type of the value.
    type Node: HashCons;

    /// The plain handle inside.
    fn as_hc(&self) -> &Hc<Self::Node>;
}

impl<T: HashCons> Handle for Hc<T> {
    type Node = T;

    #[inline]
    fn as_hc(&self) -> &Hc<T> {
        self
    }
}

/// The identity of a node.
///
/// Uids obey the axioms that Braibant, Jourdan and Monniaux state in *Implementing hash-consed
/// structures in Coq*:
///
/// 1. Equality of uids is decidable: `==` holds exactly between a uid and itself.
/// 2. Making a node gives a node with the given fields and some uid, unless `normalize` puts
///    another in its place.
/// 3. Two nodes with one uid are the same node, field for field. Every node is made by
///    [`Hc::new`], so this needs no condition of validity.
///
/// Conversely, equal values that are alive together have one uid. A value that is collected and
/// made again gets a new one, and the old one is never reused, for any type.
///
/// In a program that makes its nodes on one thread, the order and the hashes of uids are the same in
/// every run. They say nothing about the values, and change when the program does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Uid(pub(crate) Id);

impl Ord for Uid {
    #[inline]
    fn cmp(&self, other: &Uid) -> Ordering {
        self.0.number().cmp(&other.0.number())
    }
}

impl PartialOrd for Uid {
    #[inline]
    fn partial_cmp(&self, other: &Uid) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Uid {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.number());
    }
}

impl fmt::Debug for Uid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Uid({:#x})", self.0.number())
    }
}

/// A handle that keeps nothing alive. It upgrades to `H`, the kind of handle that it came from.
///
/// `==` and `Hash` go by the node's [`Uid`], also after the node has gone.
pub struct WeakHc<T, H = Hc<T>>(WeakRef<T>, PhantomData<fn() -> H>);

impl<T, H> WeakHc<T, H> {
    #[inline]
    pub(crate) fn new(handle: &Hc<T>) -> Self {
        WeakHc(handle.0.downgrade(), PhantomData)
    }

    /// The node, until it is collected. That may be some time after its last handle was dropped.
    #[inline]
    #[must_use]
    pub fn upgrade(&self) -> Option<H>
    where
        H: From<Hc<T>>,
    {
        self.0.upgrade().map(|node| Hc(node).into())
    }

    /// The uid that the node has, or had.
    #[inline]
    #[must_use]
    pub fn uid(&self) -> Uid {
        Uid(self.0.id())
    }
}

impl<T, H> Clone for WeakHc<T, H> {
    fn clone(&self) -> Self {
        WeakHc(self.0.clone(), PhantomData)
    }
}

impl<T, H> PartialEq for WeakHc<T, H> {
    fn eq(&self, other: &Self) -> bool {
        self.uid() == other.uid()
    }
}

impl<T, H> Eq for WeakHc<T, H> {}

impl<T, H> Hash for WeakHc<T, H> {
    fn hash<S: Hasher>(&self, state: &mut S) {
        self.uid().hash(state);
    }
}

impl<T, H> fmt::Debug for WeakHc<T, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("(WeakHc)")
    }
}
