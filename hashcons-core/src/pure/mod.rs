//! Hash-consing without global state: a [`Store`] is a value, and a node is a number in it.
//!
//! This is the "pure" design of Braibant, Jourdan and Monniaux, *Implementing hash-consed
//! structures in Coq*. It is slower than [`Hc`](crate::Hc) and frees nothing by itself. In return a
//! snapshot is a clone in constant time, and ids are the same in every run.
//!
//! ```
//! use hashcons_core::pure::{Id, Node, Store};
//!
//! #[derive(Clone, PartialEq, Eq, Hash)]
//! enum Nat {
//!     Zero,
//!     Succ(Id),
//! }
//!
//! impl Node for Nat {
//!     fn children(&self) -> impl IntoIterator<Item = Id> {
//!         match self {
//!             Nat::Zero => None,
//!             Nat::Succ(n) => Some(*n),
//!         }
//!     }
//! }
//!
//! let mut store = Store::new();
//! let zero = store.intern(Nat::Zero);
//! let snapshot = store.clone();
//! let one = store.intern(Nat::Succ(zero));
//! assert_eq!(store.intern(Nat::Succ(zero)), one);
//! assert_eq!((snapshot.len(), store.len()), (1, 2));
//! assert_eq!(store.compact([zero]).len(), 1);
//! ```

#[cfg(test)]
mod tests;

use foldhash::fast::RandomState;
use rpds::HashTrieMapSync;
use std::collections::BTreeSet;
use std::fmt;
use std::hash::Hash;
use std::ops::Index;

/// The number of a node in a [`Store`]. Nodes are numbered from 0, as they are first interned.
///
/// An id means the same in every store that descends from the one that gave it, by interning,
/// cloning or compacting. In any other store it may mean another node, or none.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(u64);

impl From<Id> for u64 {
    fn from(id: Id) -> u64 {
        id.0
    }
}

impl fmt::Debug for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "%{}", self.0)
    }
}

/// A value that a [`Store`] can hold. It refers to other nodes by their ids.
pub trait Node: Clone + Eq + Hash {
    /// Every id that the value holds.
    fn children(&self) -> impl IntoIterator<Item = Id>;
}

/// A set of distinct nodes, in persistent maps.
///
/// `clone` takes constant time, and what is done to one copy never shows in another. Finding and
/// adding a node take logarithmic time.
#[derive(Clone)]
pub struct Store<T: Node> {
    graph: HashTrieMapSync<Id, T, RandomState>,
    inverse: HashTrieMapSync<T, Id, RandomState>,
    next: Id,
}

impl<T: Node> Store<T> {
    /// An empty store.
    #[must_use]
    pub fn new() -> Self {
        Store { graph: empty_map(), inverse: empty_map(), next: Id(0) }
    }

    /// The id of `node`, which is added unless it is there. Other ids keep their meaning.
    ///
    /// # Panics
    ///
    /// If a child of `node` is not in this store.
    pub fn intern(&mut self, node: T) -> Id {
        if let Some(id) = self.find(&node) {
            return id;
        }
        node.children().into_iter().for_each(|child| _ = &self[child]);
        let id = self.next;
        self.next = Id(id.0 + 1);
        self.insert(id, node);
        id
    }

    fn insert(&mut self, id: Id, node: T) {
        self.inverse.insert_mut(node.clone(), id);
        self.graph.insert_mut(id, node);
    }

    /// The id of `node`, if it is there.
    #[must_use]
    pub fn find(&self, node: &T) -> Option<Id> {
        self.inverse.get(node).copied()
    }

    /// The node numbered `id`, if it is there. `store[id]` panics instead.
    #[must_use]
    pub fn get(&self, id: Id) -> Option<&T> {
        self.graph.get(&id)
    }

    /// The number of nodes.
    #[must_use]
    pub fn len(&self) -> usize {
        self.graph.size()
    }

    /// Whether there are no nodes.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.graph.is_empty()
    }

    /// All nodes, in the order of their ids, and so children first.
    pub fn iter(&self) -> impl Iterator<Item = (Id, &T)> {
        let mut nodes: Vec<_> = self.graph.iter().map(|(id, node)| (*id, node)).collect();
        nodes.sort_unstable_by_key(|(id, _)| *id);
        nodes.into_iter()
    }

    /// `roots` and all that they lead to, each once, in the order of [`Store::iter`].
    ///
    /// # Panics
    ///
    /// If a root is not in this store.
    pub fn reachable(&self, roots: impl IntoIterator<Item = Id>) -> Vec<(Id, &T)> {
        let (mut waiting, mut nodes) = (BTreeSet::from_iter(roots), Vec::new());
        // A parent has a higher id than its children, so the highest one never comes up again.
        while let Some(id) = waiting.pop_last() {
            let node = &self[id];
            waiting.extend(node.children());
            nodes.push((id, node));
        }
        nodes.reverse();
        nodes
    }

    /// A store of only the nodes that `roots` lead to. They keep their ids, and the ids of the
    /// others are not given out again. The time taken depends on the nodes kept alone.
    ///
    /// # Panics
    ///
    /// If a root is not in this store.
    #[must_use = "this returns a new store, and leaves the old one as it is"]
    pub fn compact(&self, roots: impl IntoIterator<Item = Id>) -> Self {
        let mut kept = Store { next: self.next, ..Store::new() };
        for (id, node) in self.reachable(roots) {
            kept.insert(id, node.clone());
        }
        kept
    }

    /// Whether the invariants hold: every id is below the next one, every child is an earlier node
    /// of this store, and the two maps are each other's inverse.
    ///
    /// Every operation keeps them, unless a node's `Hash`, `Eq` or `children` is inconsistent.
    #[must_use]
    pub fn well_formed(&self) -> bool {
        let sound = |(&id, node): (&Id, &T)| {
            let earlier = |child| child < id && self.graph.contains_key(&child);
            id < self.next
                && self.find(node) == Some(id)
                && node.children().into_iter().all(earlier)
        };
        self.graph.size() == self.inverse.size() && self.graph.iter().all(sound)
    }
}

/// The hasher's seed is random, so nothing public may depend on the order of such a map.
fn empty_map<K: Eq + Hash, V>() -> HashTrieMapSync<K, V, RandomState> {
    HashTrieMapSync::new_with_hasher_and_ptr_kind(RandomState::default())
}

impl<T: Node> Default for Store<T> {
    fn default() -> Self {
        Store::new()
    }
}

impl<T: Node> Index<Id> for Store<T> {
    type Output = T;

    #[track_caller]
    fn index(&self, id: Id) -> &T {
        let Some(node) = self.get(id) else {
            panic!("node {id:?} is not in this store: it is another's, or was compacted away")
        };
        node
    }
}

impl<T: Node + fmt::Debug> fmt::Debug for Store<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
