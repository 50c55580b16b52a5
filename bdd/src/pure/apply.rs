//! The connectives, and their memo tables.

use super::{Expr, Node, State};
use crate::Var;
use foldhash::fast::RandomState;
use hashcons_core::grow_stack;
use rpds::HashTrieMapSync;
use std::fmt;

/// An operation had to go deeper than its fuel allowed.
///
/// The state is still well-formed and keeps the work done, so the call can be made again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutOfFuel;

impl fmt::Display for OutOfFuel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("out of fuel: give the operation a unit for each variable of its operands")
    }
}

impl std::error::Error for OutOfFuel {}

#[derive(Clone, Copy)]
pub(super) enum Op {
    And,
    Or,
    Xor,
}

/// Results by their operands, the smaller one first, as every operator commutes.
pub(super) type Table = HashTrieMapSync<(Expr, Expr), Expr, RandomState>;

/// Each level of recursion burns a unit of `fuel`, so a unit for each variable of the operands is
/// always enough. An operation on `a` and `b` takes O(|a|·|b|) steps, of logarithmic time each.
impl State {
    /// The negation of `a`.
    ///
    /// # Errors
    ///
    /// If the recursion goes more than `fuel` levels deep.
    pub fn not(&mut self, a: Expr, fuel: usize) -> Result<Expr, OutOfFuel> {
        self.xor(a, Expr::True, fuel)
    }

    /// The conjunction of `a` and `b`.
    ///
    /// # Errors
    ///
    /// If the recursion goes more than `fuel` levels deep.
    pub fn and(&mut self, a: Expr, b: Expr, fuel: usize) -> Result<Expr, OutOfFuel> {
        self.apply(Op::And, a, b, fuel)
    }

    /// The disjunction of `a` and `b`.
    ///
    /// # Errors
    ///
    /// If the recursion goes more than `fuel` levels deep.
    pub fn or(&mut self, a: Expr, b: Expr, fuel: usize) -> Result<Expr, OutOfFuel> {
        self.apply(Op::Or, a, b, fuel)
    }

    /// The exclusive or of `a` and `b`.
    ///
    /// # Errors
    ///
    /// If the recursion goes more than `fuel` levels deep.
    pub fn xor(&mut self, a: Expr, b: Expr, fuel: usize) -> Result<Expr, OutOfFuel> {
        self.apply(Op::Xor, a, b, fuel)
    }

    fn apply(&mut self, op: Op, a: Expr, b: Expr, fuel: usize) -> Result<Expr, OutOfFuel> {
        if let Some(result) = self.known(op, a, b) {
            return Ok(result);
        }
        let fuel = fuel.checked_sub(1).ok_or(OutOfFuel)?;
        let (var, [a0, a1], [b0, b1]) =
            self.split(a, b).expect("two constants have a known result");
        let low = grow_stack(|| self.apply(op, a0, b0, fuel))?;
        let high = grow_stack(|| self.apply(op, a1, b1, fuel))?;
        let result = self.node(var, low, high);
        self.remember(op, a, b, result);
        Ok(result)
    }

    /// The result, if it is a base case or is remembered.
    fn known(&self, op: Op, a: Expr, b: Expr) -> Option<Expr> {
        // The constants sort first.
        match (op, a.min(b), a.max(b)) {
            (Op::Xor, a, b) if a == b => Some(Expr::False),
            (_, a, b) if a == b => Some(a),
            (Op::And, Expr::False, _) => Some(Expr::False),
            (Op::Or, Expr::True, _) => Some(Expr::True),
            (Op::And, Expr::True, f) | (Op::Or | Op::Xor, Expr::False, f) => Some(f),
            (_, a, b) => self.tables[op as usize].get(&(a, b)).copied(),
        }
    }

    pub(super) fn remember(&mut self, op: Op, a: Expr, b: Expr, result: Expr) {
        self.tables[op as usize].insert_mut((a.min(b), a.max(b)), result);
    }

    /// Each remembered operator, operands and result, in no fixed order.
    pub(super) fn results(&self) -> impl Iterator<Item = (Op, Expr, Expr, Expr)> {
        [Op::And, Op::Or, Op::Xor].into_iter().flat_map(|op| {
            self.tables[op as usize].iter().map(move |(&(a, b), &result)| (op, a, b, result))
        })
    }

    /// The first variable of `a` and `b`, if they have any, and the branches of each on it.
    fn split(&self, a: Expr, b: Expr) -> Option<(Var, [Expr; 2], [Expr; 2])> {
        let (top_a, top_b) = (self.get(a), self.get(b));
        let var = top_a.iter().chain(&top_b).map(|node| node.var).min()?;
        Some((var, branches(a, top_a, var), branches(b, top_b, var)))
    }

    /// Whether `result` follows in one step from known results. If all remembered ones do, all are
    /// right, by induction. Compaction keeps this, as it keeps the branches of what it keeps.
    pub(super) fn follows(&self, op: Op, a: Expr, b: Expr, result: Expr) -> bool {
        [a, b, result].iter().all(|&f| self.contains(f))
            && self.split(a, b).is_some_and(|(var, [a0, a1], [b0, b1])| {
                let expected = [self.known(op, a0, b0), self.known(op, a1, b1)];
                branches(result, self.get(result), var).map(Some) == expected
            })
    }
}

/// What `f`, whose first test is `top`, becomes where `var` is false and where it is true.
fn branches(f: Expr, top: Option<Node>, var: Var) -> [Expr; 2] {
    top.filter(|node| node.var == var).map_or([f, f], |node| [node.low, node.high])
}
