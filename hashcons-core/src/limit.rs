//! Running code under a budget.

use crate::budget::{InForce, LimitExceeded, Reached};
use crate::collect::{self, Effort};
use crate::pace;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::time::Duration;

/// A budget of nodes or time for code that returns no `Result`.
///
/// Reaching a limit unwinds, silently, to [`Limit::run`]. Every earlier handle still works, and
/// the partial work is collected.
///
/// ```
/// use hashcons_core::{HashCons, Hc, Limit, LimitExceeded};
///
/// #[derive(PartialEq, Eq, Hash, HashCons)]
/// enum Nat {
///     Zero,
///     Succ(Hc<Nat>),
/// }
///
/// let outcome = Limit::new().nodes(10_000).run(|| (0..).fold(Nat::zero(), |n, _| Nat::succ(n)));
/// assert_eq!(outcome.err(), Some(LimitExceeded::Nodes(10_000)));
/// ```
///
/// Limits are checked when the calling thread makes a node or a memoized call. They are not
/// checked while it unwinds, nor in the destructor of a payload or of a memoized result. They
/// nest, other threads don't inherit them, and they need `panic = "unwind"`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use = "a limit does nothing until `run` is called"]
pub struct Limit {
    nodes: Option<usize>,
    time: Option<Duration>,
}

impl Limit {
    /// No limit yet.
    pub fn new() -> Limit {
        Limit::default()
    }

    /// Bounds how far the process's live nodes may grow, and this thread's memo tables at eight
    /// entries a node. Garbage does not count. Growth may overshoot by about half.
    pub fn nodes(self, nodes: usize) -> Limit {
        Limit { nodes: Some(nodes), ..self }
    }

    /// Bounds the time by the wall clock, from the call of [`Limit::run`].
    pub fn time(self, time: Duration) -> Limit {
        Limit { time: Some(time), ..self }
    }

    /// Runs `work` within the budget. As after a panic, what it was changing may be half changed.
    ///
    /// # Errors
    ///
    /// The limit that was reached. An enclosing budget's limit passes through to its own `run`.
    pub fn run<R>(self, work: impl FnOnce() -> R) -> Result<R, LimitExceeded> {
        let budget = InForce::new(self.nodes, self.time);
        let depth = budget.depth;
        pace::interrupt();
        let outcome = catch_unwind(AssertUnwindSafe(work));
        drop(budget);
        outcome.map_err(|panic| match panic.downcast_ref::<Reached>() {
            Some(reached) if reached.depth == depth => {
                collect::run(Effort::Thorough);
                reached.limit
            }
            _ => resume_unwind(panic),
        })
    }

    /// Checks this thread's limits now. Call it in a long loop that makes no nodes.
    pub fn check() {
        pace::do_chores();
    }
}
