//! Visiting each node once, children first, on a stack of our own.

use crate::raw::{AnyRef, Id};
use crate::{Handle, Hc};
use foldhash::HashSet;
use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;

/// The path from a root to the node being visited, with the children that each has left.
pub(super) struct Walk(Vec<(Option<AnyRef>, std::vec::IntoIter<AnyRef>)>);

impl Walk {
    pub(super) fn new(root: AnyRef) -> Walk {
        Walk(vec![(None, vec![root].into_iter())])
    }

    /// The next node. One that `admit` refuses is passed over, with all that only it leads to.
    pub(super) fn next(&mut self, mut admit: impl FnMut(Id) -> bool) -> Option<AnyRef> {
        loop {
            match self.0.last_mut()?.1.find(|child| admit(child.id())) {
                Some(child) => {
                    let children = child.children().into_iter();
                    self.0.push((Some(child), children));
                }
                None => return self.0.pop()?.0,
            }
        }
    }
}

/// The number of distinct nodes, of all types, that `root` reaches, itself included.
#[must_use]
pub fn size<H: Handle>(root: &H) -> usize {
    let mut nodes = nodes(root);
    std::iter::from_fn(|| nodes.next_of_any_type()).count()
}

/// The distinct nodes of `root`'s type that it reaches, also by way of other types.
///
/// Children come before their parents, in the order in which `Hash` visits them, so `root` is last.
///
/// ```
/// use hashcons_core::{HashCons, Hc, dag};
///
/// #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
/// struct Name(String);
///
/// #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
/// enum Expr {
///     Var(Hc<Name>),
///     Add(Hc<Expr>, Hc<Expr>),
/// }
///
/// let x = Expr::var(Name::new("x"));
/// let twice = Expr::add(&x, &x);
/// assert!(dag::nodes(&twice).eq([x, twice.clone()]));
/// assert!(dag::nodes(&twice).of_type::<Hc<Name>>().eq([Name::new("x")]));
/// ```
pub fn nodes<H: Handle>(root: &H) -> Nodes<H> {
    let walk = Walk::new(AnyRef::new(&root.as_hc().0));
    Nodes { walk, seen: HashSet::default(), item: PhantomData }
}

/// The iterator that [`nodes`] returns.
#[must_use = "iterators are lazy"]
pub struct Nodes<H> {
    walk: Walk,
    seen: HashSet<Id>,
    item: PhantomData<fn() -> H>,
}

impl<H> Nodes<H> {
    /// Goes on with the nodes of another type instead, as handles of type `K`.
    pub fn of_type<K: Handle>(self) -> Nodes<K> {
        Nodes { walk: self.walk, seen: self.seen, item: PhantomData }
    }

    fn next_of_any_type(&mut self) -> Option<AnyRef> {
        self.walk.next(|id| self.seen.insert(id))
    }
}

impl<H: Handle> Iterator for Nodes<H> {
    type Item = H;

    fn next(&mut self) -> Option<H> {
        let mut all = std::iter::from_fn(|| self.next_of_any_type());
        all.find_map(|node| node.downcast::<H::Node>()).map(|node| Hc(node).into())
    }
}

impl<H: Handle> FusedIterator for Nodes<H> {}

impl<H> fmt::Debug for Nodes<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Nodes").finish_non_exhaustive()
    }
}
