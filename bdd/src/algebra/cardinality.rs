//! Bounds on how many of some variables hold.

use hashcons_core::{Hc, memo};

use super::var_set::VarSet;
use crate::{Bdd, Var};

/// Holds where from `least` to `most` of `vars` do, the first `skip` of them aside.
#[memo(per_call)]
fn between(least: usize, most: usize, vars: &Hc<VarSet>, skip: usize) -> Bdd {
    let rest = &vars.ascending()[skip..];
    if least > rest.len() {
        return Bdd::false_();
    }
    if least == 0 && most >= rest.len() {
        return Bdd::true_();
    }
    let low = between(least, most, vars, skip + 1);
    let high = match most {
        0 => Bdd::false_(),
        _ => between(least.saturating_sub(1), most - 1, vars, skip + 1),
    };
    Bdd::node(rest[0], low, high)
}

impl Bdd {
    /// The function that holds where `k` or more of `vars` do. A repeated variable counts once.
    ///
    /// For n variables it has k·(n − k + 1) nodes, and takes a step for each.
    ///
    /// ```
    /// # use bdd::Bdd;
    /// let [x, y, z] = [0, 1, 2].map(Bdd::var);
    /// assert_eq!(Bdd::at_least(2, 0..3), &x & &y | &x & &z | y & z);
    /// ```
    #[must_use]
    pub fn at_least(k: usize, vars: impl IntoIterator<Item = Var>) -> Bdd {
        between(k, usize::MAX, &VarSet::of(vars), 0)
    }

    /// The function that holds where `k` or fewer of `vars` do. A repeated variable counts once.
    ///
    /// For n variables it has (k + 1)·(n − k) nodes, and takes a step for each.
    ///
    /// ```
    /// # use bdd::Bdd;
    /// assert_eq!(Bdd::at_most(1, [4, 9]), !(Bdd::var(4) & Bdd::var(9)));
    /// ```
    #[must_use]
    pub fn at_most(k: usize, vars: impl IntoIterator<Item = Var>) -> Bdd {
        between(0, k, &VarSet::of(vars), 0)
    }

    /// The function that holds where exactly `k` of `vars` do. A repeated variable counts once.
    ///
    /// For n variables it has k·(n − k) + n nodes, and takes a step for each.
    ///
    /// ```
    /// # use bdd::Bdd;
    /// assert_eq!(Bdd::exactly(5, 0..52).sat_count(52), 2_598_960_u32.into());
    /// ```
    #[must_use]
    pub fn exactly(k: usize, vars: impl IntoIterator<Item = Var>) -> Bdd {
        between(k, k, &VarSet::of(vars), 0)
    }
}
