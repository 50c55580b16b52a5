//! The syntax tree of a formula.

use hashcons_core::{HashCons, Hc};

use crate::Var;

/// It is interned so that cloning, comparing and dropping it work at any depth.
#[derive(PartialEq, Eq, Hash, HashCons)]
pub(crate) enum Expr {
    Constant(bool),
    Var(Var),
    Not(Hc<Expr>),
    Binary(Operator, Hc<Expr>, Hc<Expr>),
}

/// From loosest to tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Operator {
    Iff,
    Implies,
    Or,
    Xor,
    And,
}

impl Operator {
    pub const ALL: [Operator; 5] = [Self::Iff, Self::Implies, Self::Or, Self::Xor, Self::And];

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Iff => "<->",
            Self::Implies => "->",
            Self::Or => "|",
            Self::Xor => "^",
            Self::And => "&",
        }
    }

    /// Whether, in `a self b next c`, the `b` belongs to `self`. Only `->` groups to the right.
    pub fn goes_before(self, next: Operator) -> bool {
        self > next || self == next && self != Self::Implies
    }
}
