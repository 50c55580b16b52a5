//! Irredundant sums of products.

use hashcons_core::{HashCons, Hc, memo};

use super::models::paths;
use crate::Tree::{False, True};
use crate::tree::split;
use crate::{Bdd, Var};

/// A set of products. Sharing keeps it small even when they are too many to list.
#[derive(PartialEq, Eq, Hash, HashCons)]
#[hashcons(normalize = skip_unused)]
enum Cover {
    Empty,
    /// The one product that has no literals.
    Unit,
    /// ¬`var` with each of `low`, `var` with each of `high`, and each of `rest` as it is.
    Node {
        var: Var,
        low: Hc<Cover>,
        high: Hc<Cover>,
        rest: Hc<Cover>,
    },
}

fn skip_unused(cover: &Cover) -> Option<Hc<Cover>> {
    match cover {
        Cover::Node { low, high, rest, .. } if low == high && **low == Cover::Empty => {
            Some(rest.clone())
        }
        _ => None,
    }
}

/// Minato and Morreale's cover of some function from `lower` to `upper`, and that function.
#[memo]
fn cover(lower: &Bdd, upper: &Bdd) -> (Hc<Cover>, Bdd) {
    match (lower.get(), upper.get()) {
        (False, _) => (Cover::empty(), Bdd::false_()),
        (_, True) => (Cover::unit(), Bdd::true_()),
        _ => {
            let (var, [l0, l1], [u0, u1]) = split(lower, upper);
            let (low, f0) = cover(&(l0 & !u1), u0);
            let (high, f1) = cover(&(l1 & !u0), u1);
            let (rest, f) = cover(&(l0 & !&f0 | l1 & !&f1), &(u0 & u1));
            (Cover::node(var, low, high, rest), Bdd::node(var, f0, f1) | f)
        }
    }
}

impl Bdd {
    /// Products of literals whose disjunction is the function, and from which neither a product nor
    /// a literal can be left out. Unlike [`cubes`](Self::cubes) they may overlap.
    ///
    /// The set is computed at once as a shared graph, with a few binary operations for each of its
    /// nodes. Its products, which may be exponentially many, are listed on demand.
    ///
    /// ```
    /// # use bdd::Bdd;
    /// let products = Vec::from_iter((Bdd::var(0) | !Bdd::var(1)).sum_of_products());
    /// assert_eq!(products, [[(0, true)], [(1, false)]]);
    /// ```
    pub fn sum_of_products(&self) -> impl Iterator<Item = Vec<(Var, bool)>> + use<> {
        let edges = |cover: &Hc<Cover>| match cover.get() {
            Cover::Empty | Cover::Unit => vec![],
            Cover::Node { var, low, high, rest } => vec![
                (Some((*var, false)), low.clone()),
                (Some((*var, true)), high.clone()),
                (None, rest.clone()),
            ],
        };
        paths(cover(self, self).0, |cover| **cover == Cover::Unit, edges)
    }
}
