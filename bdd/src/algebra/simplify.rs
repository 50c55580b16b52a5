//! Making a diagram smaller where its value doesn't matter.

use hashcons_core::memo;

use crate::Bdd;
use crate::Tree::{False, True};
use crate::tree::split;

/// Coudert and Madre's *restrict*.
#[memo]
fn simplify(f: &Bdd, care: &Bdd) -> Bdd {
    match (f.get(), care.get()) {
        (False | True, _) | (_, False | True) => f.clone(),
        _ => match split(f, care) {
            (_, [_, f1], [c0, c1]) if c0.is_false() => simplify(f1, c1),
            (_, [f0, _], [c0, c1]) if c1.is_false() => simplify(f0, c0),
            (_, [f0, f1], [c0, c1]) if f0 == f1 => simplify(f, &(c0 | c1)),
            (var, [f0, f1], [c0, c1]) => Bdd::node(var, simplify(f0, c0), simplify(f1, c1)),
        },
    }
}

impl Bdd {
    /// A function that agrees with this one wherever `care` holds, with no more nodes and no other
    /// variables. It is often smaller, but need not be the smallest.
    ///
    /// O(|f|·|care|), apart from quantifying away the variables that only `care` tests.
    ///
    /// ```
    /// # use bdd::Bdd;
    /// let [x, y, z] = [0, 1, 2].map(Bdd::var);
    /// assert_eq!((&x & &y & &z).simplify(&(x & z)), y);
    /// ```
    #[must_use]
    pub fn simplify(&self, care: &Bdd) -> Bdd {
        std::cmp::min_by_key(simplify(self, care), self.clone(), Bdd::node_count)
    }
}
