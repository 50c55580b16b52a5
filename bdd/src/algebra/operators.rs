//! `!`, `&`, `|` and `^`, on values and on references.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Not};

use super::connectives::not;
use crate::Bdd;

/// Negation. O(|f|).
impl Not for &Bdd {
    type Output = Bdd;

    fn not(self) -> Bdd {
        not(self)
    }
}

/// Negation. O(|f|).
impl Not for Bdd {
    type Output = Bdd;

    fn not(self) -> Bdd {
        not(&self)
    }
}

macro_rules! operator {
    ($method:ident: $Op:ident::$op:ident, $Assign:ident::$assign:ident) => {
        operator!($method: $Op::$op, $Assign::$assign, Bdd);
        operator!($method: $Op::$op, $Assign::$assign, &Bdd);
    };
    ($method:ident: $Op:ident::$op:ident, $Assign:ident::$assign:ident, $Right:ty) => {
        impl $Op<$Right> for Bdd {
            type Output = Bdd;

            fn $op(self, right: $Right) -> Bdd {
                self.$method(&right)
            }
        }

        impl $Op<$Right> for &Bdd {
            type Output = Bdd;

            fn $op(self, right: $Right) -> Bdd {
                self.$method(&right)
            }
        }

        impl $Assign<$Right> for Bdd {
            fn $assign(&mut self, right: $Right) {
                *self = self.$method(&right);
            }
        }
    };
}

operator!(and: BitAnd::bitand, BitAndAssign::bitand_assign);
operator!(or: BitOr::bitor, BitOrAssign::bitor_assign);
operator!(xor: BitXor::bitxor, BitXorAssign::bitxor_assign);
