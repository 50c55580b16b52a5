//! Diagrams without global state: every operation threads a [`State`], which is a value.
//!
//! This is the "pure" design of Braibant, Jourdan and Monniaux, *Implementing hash-consed
//! structures in Coq*. The state holds the nodes and the memo tables in persistent maps. A snapshot
//! is a clone in constant time, the same calls give the same ids in every run, and fuel bounds
//! every recursion. [`Bdd`](crate::Bdd) is faster and has more operations.
//!
//! ```
//! use bdd::{Bdd, pure::{Expr, OutOfFuel, State}};
//!
//! let mut state = State::new();
//! let (x, y, fuel) = (state.var(0), state.var(1), 2);
//! let snapshot = state.clone();
//!
//! let both = state.and(x, y, fuel)?;
//! assert_eq!(state.or(both, x, fuel)?, x);
//! assert_eq!(state.xor(both, both, fuel)?, Expr::False);
//! assert_eq!(state.to_bdd(both), Bdd::var(0) & Bdd::var(1));
//! assert_eq!((snapshot.len(), state.len()), (2, 3));
//! # Ok::<(), OutOfFuel>(())
//! ```

mod apply;
mod convert;
#[cfg(test)]
mod tests;

pub use apply::OutOfFuel;

use crate::Var;
use apply::Table;
use hashcons_core::pure::{self, Id, Store};
use std::fmt;

/// A Boolean function in a [`State`]. There, `==` holds exactly between equal functions.
///
/// It means the same in every state that descends from the one that made it, until a compaction
/// leaves it out. In any other state it may mean another function, or none, and then a method that
/// looks at it panics.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Expr {
    /// The constant false.
    False,
    /// The constant true.
    True,
    /// A decision, which [`State::get`] gives.
    Node(Id),
}

impl Expr {
    fn id(self) -> Option<Id> {
        match self {
            Expr::False | Expr::True => None,
            Expr::Node(id) => Some(id),
        }
    }
}

impl From<bool> for Expr {
    fn from(value: bool) -> Expr {
        if value { Expr::True } else { Expr::False }
    }
}

/// The test of one variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    /// Smaller than any variable in the branches.
    pub var: Var,
    /// The function where `var` is false.
    pub low: Expr,
    /// The function where `var` is true. It differs from `low`.
    pub high: Expr,
}

impl pure::Node for Node {
    fn children(&self) -> impl IntoIterator<Item = Id> {
        self.low.id().into_iter().chain(self.high.id())
    }
}

/// Nodes, and the results of operations on them.
///
/// It only grows, until [`State::compact`]. What is done to one clone never shows in another.
#[derive(Clone, Default)]
pub struct State {
    nodes: Store<Node>,
    /// One for each operator.
    tables: [Table; 3],
}

impl State {
    /// A state with no nodes.
    #[must_use]
    pub fn new() -> State {
        State::default()
    }

    /// The function that is true where `var` is.
    pub fn var(&mut self, var: Var) -> Expr {
        self.node(var, Expr::False, Expr::True)
    }

    /// The branches must test only variables after `var`.
    fn node(&mut self, var: Var, low: Expr, high: Expr) -> Expr {
        if low == high { low } else { Expr::Node(self.nodes.intern(Node { var, low, high })) }
    }

    /// The first test of `f`, unless it is a constant.
    #[must_use]
    pub fn get(&self, f: Expr) -> Option<Node> {
        f.id().map(|id| self.nodes[id])
    }

    /// The value of `f` where each variable has the given value.
    pub fn eval(&self, mut f: Expr, value: impl Fn(Var) -> bool) -> bool {
        while let Some(Node { var, low, high }) = self.get(f) {
            f = if value(var) { high } else { low };
        }
        f == Expr::True
    }

    /// The number of decision nodes of `f`.
    #[must_use]
    pub fn node_count(&self, f: Expr) -> usize {
        self.nodes.reachable(f.id()).len()
    }

    /// The number of decision nodes in the state, in use or not.
    #[must_use]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether the state has no decision nodes.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// A state of only the nodes of `roots`, which keep their ids, and the results among them.
    #[must_use = "this returns a new state, and leaves the old one as it is"]
    pub fn compact(&self, roots: impl IntoIterator<Item = Expr>) -> State {
        let nodes = self.nodes.compact(roots.into_iter().filter_map(Expr::id));
        let mut kept = State { nodes, ..State::new() };
        for (op, a, b, result) in self.results() {
            if [a, b, result].iter().all(|&f| kept.contains(f)) {
                kept.remember(op, a, b, result);
            }
        }
        kept
    }

    fn contains(&self, f: Expr) -> bool {
        f.id().is_none_or(|id| self.nodes.get(id).is_some())
    }

    /// Whether the invariants hold: those of the [store](Store::well_formed); every node is reduced
    /// and ordered; every remembered result is about nodes of this state, and is right.
    ///
    /// Every operation keeps them. The check takes about linear time.
    #[must_use]
    pub fn well_formed(&self) -> bool {
        let canonical = |(_, &Node { var, low, high }): (Id, &Node)| {
            low != high && [low, high].iter().all(|&f| self.get(f).is_none_or(|f| var < f.var))
        };
        self.nodes.well_formed()
            && self.nodes.iter().all(canonical)
            && self.results().all(|(op, a, b, result)| self.follows(op, a, b, result))
    }
}

impl fmt::Debug for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("State").field("nodes", &self.nodes).finish_non_exhaustive()
    }
}
