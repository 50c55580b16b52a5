//! The order of a formula's variables.

use hashcons_core::Limit;

use super::Options;
use super::build::{Built, complete, inverse, of_circuit};
use crate::circuit::Circuit;
use crate::formula::{Expr, operands};
use crate::{Bdd, Formula, Var};

/// A formula keeps its written order while it takes no more nodes than these two allow.
const NODES: usize = 100_000;
const NODES_PER_NAME: usize = 16;
/// Each level of nesting may rebuild the whole diagram, which costs time but no live nodes.
const MAX_NESTING: usize = 100;

/// In the order of first appearance, which is the one its writer expects, unless that is costly.
pub(super) fn of_formula(formula: &Formula, options: &Options<'_>) -> Built {
    let count = formula.names().len();
    let as_written = || {
        let order = complete(options.order, (0..count).collect());
        let levels = inverse(order.iter().copied());
        let root = formula.to_bdd_with(|var| Bdd::var(levels[var as usize] as Var));
        Built { order, roots: vec![root] }
    };
    if !options.order.is_empty() {
        return as_written();
    }
    if is_shallow(&formula.expr, MAX_NESTING)
        && let Ok(built) = Limit::new().nodes(NODES + NODES_PER_NAME * count).run(as_written)
    {
        return built;
    }
    of_circuit(&Circuit::from_formula(formula), options)
}

/// A run of one operator is one level.
fn is_shallow(expr: &Expr, levels: usize) -> bool {
    let parts = match expr {
        Expr::Constant(_) | Expr::Var(_) => return true,
        Expr::Not(operand) => vec![operand.get()],
        Expr::Binary(operator, ..) => operands(expr, *operator),
    };
    levels > 0 && parts.into_iter().all(|part| is_shallow(part, levels - 1))
}
