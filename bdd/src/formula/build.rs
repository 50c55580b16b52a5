//! Between syntax trees and diagrams.

use hashcons_core::{Hc, grow_stack};

use super::syntax::Expr;
use super::syntax::Operator::{self, And, Iff, Implies, Or, Xor};
use crate::algebra::combine;
use crate::{Bdd, Var};

/// It is not memoized, so that each part's diagram can be collected once it has been used.
pub(super) fn diagram(expr: &Expr, leaf: &dyn Fn(Var) -> Bdd) -> Bdd {
    let parts = |op| Vec::from_iter(operands(expr, op).into_iter().map(|e| diagram(e, leaf)));
    grow_stack(|| match expr {
        Expr::Constant(value) => Bdd::constant(*value),
        Expr::Var(var) => leaf(*var),
        Expr::Not(operand) => !diagram(operand, leaf),
        Expr::Binary(And, ..) => Bdd::all(parts(And)),
        Expr::Binary(Or, ..) => Bdd::any(parts(Or)),
        Expr::Binary(Xor, ..) => combine(parts(Xor), false, Bdd::xor),
        Expr::Binary(Iff, ..) => combine(parts(Iff), true, Bdd::iff),
        Expr::Binary(Implies, ..) => {
            let mut premises = parts(Implies);
            let conclusion = premises.pop().expect("an operator has operands");
            Bdd::all(premises).implies(&conclusion)
        }
    })
}

/// The operands of the whole run of `op` at the top of `expr`, from left to right.
pub(crate) fn operands(expr: &Expr, op: Operator) -> Vec<&Expr> {
    let (mut operands, mut waiting) = (Vec::new(), vec![expr]);
    while let Some(expr) = waiting.pop() {
        match expr {
            Expr::Binary(Implies, premise, rest) if op == Implies => {
                operands.push(premise.get());
                waiting.push(rest);
            }
            Expr::Binary(own, left, right) if *own == op => {
                waiting.extend([right.get(), left.get()])
            }
            _ => operands.push(expr),
        }
    }
    operands
}

pub(super) fn sum_of_products(f: &Bdd) -> Hc<Expr> {
    let literal = |(var, value)| if value { Expr::var(var) } else { Expr::not(Expr::var(var)) };
    let product = |cube: Vec<(Var, bool)>| join(And, true, cube.into_iter().map(literal));
    join(Or, false, f.sum_of_products().map(product))
}

fn join(op: Operator, unit: bool, operands: impl Iterator<Item = Hc<Expr>>) -> Hc<Expr> {
    operands.reduce(|a, b| Expr::binary(op, a, b)).unwrap_or_else(|| Expr::constant(unit))
}
