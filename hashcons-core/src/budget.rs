//! The limits that are in force on a thread, and the test of whether one is reached.

use crate::collect::{self, Effort};
use crate::sync::thread_local;
use crate::unchecked::Unchecked;
use crate::{gauge, prune};
use std::cell::{Cell, RefCell};
use std::fmt;
use std::mem::ManuallyDrop;
use std::time::{Duration, Instant};

/// The memo entries that a budget allows for each node, and in any case.
const ENTRIES_PER_NODE: usize = 8;
const MIN_ENTRIES: usize = 1024;
/// A table of this many times the budget is not worth a full collection at each look.
const VAST: usize = 16;
/// The most steps between two checks.
const MAX_STRIDE: u32 = 64;
/// Steps that take longer than this are checked one by one.
const SLOW: Duration = Duration::from_millis(1);

/// The limit that ended a [`Limit::run`](crate::Limit::run), with the value it was set to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LimitExceeded {
    /// Live nodes, or memo tables in proportion, grew by more than this.
    Nodes(usize),
    /// More than this time has passed.
    Time(Duration),
}

impl fmt::Display for LimitExceeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LimitExceeded::Nodes(nodes) => write!(f, "the node limit of {nodes} nodes was reached"),
            LimitExceeded::Time(time) => write!(f, "the time limit of {time:?} was reached"),
        }
    }
}

impl std::error::Error for LimitExceeded {}

/// What unwinds to the budget at `depth`.
pub(crate) struct Reached {
    pub(crate) depth: usize,
    pub(crate) limit: LimitExceeded,
}

struct NodeBudget {
    limit: usize,
    /// With `slack`, no fewer than the nodes that were live at the start, or at any time since.
    base_nodes: usize,
    slack: usize,
    /// Whether a look has shown how much of the base is garbage.
    settled: bool,
    base_entries: usize,
    /// Garbage counts until it is collected, so passing one of these marks only calls for a look.
    look_at_nodes: usize,
    look_after_entries: usize,
    entries_at_look: usize,
}

impl NodeBudget {
    fn new(limit: usize) -> NodeBudget {
        gauge::flush();
        let (nodes, entries) = (gauge::nodes(), prune::entries_held());
        let mut budget = NodeBudget {
            limit,
            base_nodes: nodes,
            slack: gauge::uncertainty(),
            settled: false,
            base_entries: entries,
            // An early look settles the base.
            look_at_nodes: nodes.saturating_add(limit / 4),
            look_after_entries: 0,
            entries_at_look: gauge::own_entries(),
        };
        budget.look_after_entries = budget.entry_limit();
        budget
    }

    fn entry_limit(&self) -> usize {
        self.limit.saturating_mul(ENTRIES_PER_NODE).max(MIN_ENTRIES)
    }

    /// Whether a look at the newest nodes is worth a try.
    fn is_small(&self) -> bool {
        self.settled && self.base_nodes / VAST > self.limit
    }

    fn wants_a_look(&mut self) -> bool {
        let nodes = gauge::nodes();
        if nodes < self.base_nodes {
            self.look_at_nodes -= self.base_nodes - nodes;
            self.base_nodes = nodes;
        }
        nodes > self.look_at_nodes
            || gauge::own_entries().wrapping_sub(self.entries_at_look) > self.look_after_entries
    }

    /// Whether what survived a collection is within the budget.
    fn allows(&mut self, nodes: usize, entries: usize) -> bool {
        self.settled = true;
        self.base_nodes = self.base_nodes.min(nodes);
        self.base_entries = self.base_entries.min(entries);
        let nodes_left =
            self.limit.checked_sub((nodes - self.base_nodes).saturating_sub(self.slack));
        let entries_left = self.entry_limit().checked_sub(entries - self.base_entries);
        let (Some(nodes_left), Some(entries_left)) = (nodes_left, entries_left) else {
            return false;
        };
        // Work that stays just within the budget must not collect at every step.
        self.look_at_nodes = nodes.saturating_add(nodes_left.max(self.limit / 4));
        self.look_after_entries = entries_left.max(self.entry_limit() / 4);
        self.entries_at_look = gauge::own_entries();
        true
    }
}

struct Budget {
    nodes: Option<NodeBudget>,
    time: Option<(Instant, Duration)>,
}

thread_local! {
    /// The outermost first. It has no destructor, so that limits work in those of others.
    static BUDGETS: RefCell<ManuallyDrop<Vec<Budget>>> =
        const { RefCell::new(ManuallyDrop::new(Vec::new())) };
    /// When the clock was last read, and the steps allowed until the next time.
    static STRIDE: Cell<(Option<Instant>, u32)> = const { Cell::new((None, 0)) };
}

fn with_budgets<R>(f: impl FnOnce(&mut Vec<Budget>) -> R) -> R {
    BUDGETS.with(|budgets| f(&mut budgets.borrow_mut()))
}

/// A budget, for as long as it is in force.
pub(crate) struct InForce {
    pub(crate) depth: usize,
}

impl InForce {
    pub(crate) fn new(nodes: Option<usize>, time: Option<Duration>) -> InForce {
        let time = time.map(|time| (Instant::now(), time));
        let budget = Budget { nodes: nodes.map(NodeBudget::new), time };
        STRIDE.with(|stride| stride.set((None, 0)));
        with_budgets(|budgets| {
            budgets.push(budget);
            InForce { depth: budgets.len() - 1 }
        })
    }
}

impl Drop for InForce {
    fn drop(&mut self) {
        with_budgets(|budgets| {
            budgets.truncate(self.depth);
            if budgets.is_empty() {
                budgets.shrink_to_fit();
            }
        });
    }
}

/// Unwinds if a limit is reached. Otherwise returns the steps that may pass before the next check.
pub(crate) fn check() -> u32 {
    if with_budgets(|budgets| budgets.is_empty()) {
        return u32::MAX;
    }
    if Unchecked::is_on() {
        return 0;
    }
    check_time().min(check_nodes())
}

fn check_time() -> u32 {
    if with_budgets(|budgets| budgets.iter().all(|budget| budget.time.is_none())) {
        return MAX_STRIDE;
    }
    let now = Instant::now();
    unwind_to_first(|budget| {
        let (start, time) = budget.time?;
        (now - start >= time).then_some(LimitExceeded::Time(time))
    });
    let stride = match STRIDE.with(Cell::get) {
        (Some(last), stride) if now - last < SLOW => (stride + 1).min(MAX_STRIDE),
        _ => 0,
    };
    STRIDE.with(|cell| cell.set((Some(now), stride)));
    stride
}

/// The nodes to collect among, from the fewest to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Look {
    None,
    AtNewest(usize),
    AtAll,
}

fn check_nodes() -> u32 {
    let (mut look, mut least) = (Look::None, usize::MAX);
    with_budgets(|budgets| {
        for budget in budgets.iter_mut().filter_map(|budget| budget.nodes.as_mut()) {
            if budget.wants_a_look() {
                let newest = Look::AtNewest(budget.limit.saturating_mul(4));
                look = look.max(if budget.is_small() { newest } else { Look::AtAll });
            }
            least = least.min(budget.limit);
        }
    });
    let passes = match look {
        Look::None => true,
        Look::AtNewest(newest) => passes_among(newest),
        Look::AtAll => false,
    };
    if !passes && let Some(left) = collect::run(Effort::Thorough) {
        let entries = prune::entries_held();
        unwind_to_first(|budget| {
            let budget = budget.nodes.as_mut()?;
            (!budget.allows(left.nodes, entries)).then_some(LimitExceeded::Nodes(budget.limit))
        });
    }
    u32::try_from(least / 8).unwrap_or(u32::MAX)
}

/// Whether collecting among the `newest` nodes is enough to bring all budgets within their limits.
fn passes_among(newest: usize) -> bool {
    collect::among_newest(newest) && {
        let (nodes, entries) = (gauge::nodes(), prune::entries_held());
        with_budgets(|budgets| {
            let mut budgets = budgets.iter_mut().filter_map(|budget| budget.nodes.as_mut());
            budgets.all(|budget| budget.allows(nodes, entries))
        })
    }
}

/// Unwinds to the outermost budget for which `exceeded` names a limit, if there is one.
fn unwind_to_first(exceeded: impl Fn(&mut Budget) -> Option<LimitExceeded>) {
    let reached = with_budgets(|budgets| {
        let mut budgets = budgets.iter_mut().enumerate();
        budgets.find_map(|(depth, budget)| Some(Reached { depth, limit: exceeded(budget)? }))
    });
    if let Some(reached) = reached {
        if !cfg!(panic = "unwind") {
            panic!("{}, and recovering needs `panic = \"unwind\"`", reached.limit);
        }
        // Unlike `panic!`, this prints nothing.
        std::panic::resume_unwind(Box::new(reached));
    }
}
