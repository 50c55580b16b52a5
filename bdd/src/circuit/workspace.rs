//! Runs work on diagrams, and sifts them whenever they have grown.

use std::mem::replace;

use hashcons_core::Limit;

use super::options::{Options, Progress};
use super::order::Order;
use crate::Bdd;
use crate::reorder::Scratch;

/// The growth, in nodes, that brings on the first sifting, and how much more for each variable.
const FIRST_ALLOWANCE: usize = 8000;
const ALLOWANCE_PER_VARIABLE: usize = 4;

/// Work that may be cut short in any operation on diagrams, and is then taken up again under
/// another order. So it changes its state only once an operation has returned.
pub(super) trait Resumable {
    /// Every diagram that it holds.
    fn diagrams(&mut self) -> Vec<&mut Bdd>;
}

pub(super) struct Workspace<'a> {
    pub order: Order,
    pub options: Options<'a>,
    /// How far the live nodes may grow before the next sifting. It only rises, so work ends.
    allowance: usize,
}

impl<'a> Workspace<'a> {
    pub fn new(order: Order, options: &Options<'a>) -> Self {
        let allowance = FIRST_ALLOWANCE + ALLOWANCE_PER_VARIABLE * order.var_count() as usize;
        Workspace { order, options: *options, allowance }
    }

    /// Runs `work`, unless it outgrows the allowance.
    pub fn attempt<R>(&self, work: impl FnOnce() -> R) -> Option<R> {
        if self.options.order.is_some() || cfg!(not(panic = "unwind")) {
            return Some(work());
        }
        Limit::new().nodes(self.allowance).run(work).ok()
    }

    /// Runs `work` to its end, sifting whenever it outgrows the allowance.
    pub fn finish<S: Resumable, R>(
        &mut self,
        state: &mut S,
        mut work: impl FnMut(&mut S, &Self) -> R,
    ) -> R {
        loop {
            match self.attempt(|| work(state, self)) {
                Some(result) => return result,
                None => self.sift(state),
            }
        }
    }

    pub fn sift(&mut self, state: &mut impl Resumable) {
        let mut held = state.diagrams();
        let roots: Vec<Bdd> =
            held.iter_mut().map(|bdd| replace(*bdd, Bdd::constant(false))).collect();
        let mut copy = Scratch::of(&roots, self.order.stride());
        // The old nodes go first, so that they and the new never count against a limit together.
        drop(roots);
        hashcons_core::collect();
        let before = copy.size();
        self.options.report(Progress::Sifting { nodes: before });
        copy.sift();
        let order = self.order.rearranged(&copy.order());
        let roots = copy.diagrams(|var| self.order.translate(var, &order));
        held.into_iter().zip(roots).for_each(|(place, root)| *place = root);
        self.order = order;
        let after = copy.size();
        // Sifting costs far more than building, so it comes seldom where it gains little.
        self.allowance = match after {
            _ if after > before - before / 4 => 3 * self.allowance.max(after),
            _ => after.max(self.allowance + self.allowance / 4),
        };
    }
}
