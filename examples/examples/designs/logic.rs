//! The three designs behind one interface.

use bdd::pure::{Expr, State};
use bdd::{Bdd, Var};

#[derive(Clone, Copy)]
pub enum Op {
    And,
    Or,
    Xor,
}

pub trait Logic: Default {
    /// In a canonical form, so that `==` decides equivalence.
    type Function: PartialEq;

    fn constant(value: bool) -> Self::Function;
    fn var(&mut self, var: Var) -> Self::Function;
    fn apply(&mut self, op: Op, a: &Self::Function, b: &Self::Function) -> Self::Function;

    fn not(&mut self, a: &Self::Function) -> Self::Function {
        self.apply(Op::Xor, a, &Self::constant(true))
    }
}

/// Reduced, ordered decision trees, with no sharing and no memoization.
#[derive(Default)]
pub struct Trees;

#[derive(PartialEq)]
pub enum Tree {
    Leaf(bool),
    Test(Var, Box<[Tree; 2]>),
}

impl Tree {
    fn branch(&self, var: Var, value: bool) -> &Tree {
        match self {
            Tree::Test(top, branches) if *top == var => &branches[usize::from(value)],
            _ => self,
        }
    }
}

impl Logic for Trees {
    type Function = Tree;

    fn constant(value: bool) -> Tree {
        Tree::Leaf(value)
    }

    fn var(&mut self, var: Var) -> Tree {
        Tree::Test(var, Box::new([false, true].map(Tree::Leaf)))
    }

    fn apply(&mut self, op: Op, a: &Tree, b: &Tree) -> Tree {
        use Tree::{Leaf, Test};
        let var = match (op, a, b) {
            (Op::And, Leaf(false), _) | (Op::And, _, Leaf(false)) => return Leaf(false),
            (Op::Or, Leaf(true), _) | (Op::Or, _, Leaf(true)) => return Leaf(true),
            (Op::Xor, Leaf(a), Leaf(b)) => return Leaf(a != b),
            // Otherwise the cases above have left two equal leaves.
            (_, Leaf(a), Leaf(_)) => return Leaf(*a),
            (_, Test(x, _), Test(y, _)) => *x.min(y),
            (_, Test(var, _), _) | (_, _, Test(var, _)) => *var,
        };
        let branch = |value| self.apply(op, a.branch(var, value), b.branch(var, value));
        let [low, high] = [false, true].map(branch);
        if low == high { low } else { Test(var, Box::new([low, high])) }
    }
}

/// The pure store, never compacted.
#[derive(Default)]
pub struct Pure(State);

impl Logic for Pure {
    type Function = Expr;

    fn constant(value: bool) -> Expr {
        value.into()
    }

    fn var(&mut self, var: Var) -> Expr {
        self.0.var(var)
    }

    fn apply(&mut self, op: Op, &a: &Expr, &b: &Expr) -> Expr {
        // Each variable has a node.
        let fuel = self.0.len();
        let result = match op {
            Op::And => self.0.and(a, b, fuel),
            Op::Or => self.0.or(a, b, fuel),
            Op::Xor => self.0.xor(a, b, fuel),
        };
        result.expect("there is a unit of fuel for each variable")
    }
}

/// `Bdd`, which needs no state.
#[derive(Default)]
pub struct Shared;

impl Logic for Shared {
    type Function = Bdd;

    fn constant(value: bool) -> Bdd {
        Bdd::constant(value)
    }

    fn var(&mut self, var: Var) -> Bdd {
        Bdd::var(var)
    }

    fn apply(&mut self, op: Op, a: &Bdd, b: &Bdd) -> Bdd {
        match op {
            Op::And => a & b,
            Op::Or => a | b,
            Op::Xor => a ^ b,
        }
    }

    fn not(&mut self, a: &Bdd) -> Bdd {
        !a
    }
}
