//! Collection: forget memoized results, then sweep.

use crate::raw::shelf::{self, Litter, Memory};
use crate::raw::{self, Census, Question, Sweep};
use crate::stack::grow_stack;
use crate::sync::{AtomicUsize, RwLock, RwLockWriteGuard};
use crate::unchecked::{Unchecked, resume};
use crate::{gauge, prune};
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

/// How long another thread's collection may sit in one destructor before we go on without it.
const PATIENCE: Duration = Duration::from_millis(500);
/// Destructors may memoize, which leaves new results for a further round to drop.
const MAX_ROUNDS: usize = 8;

/// Collections take turns, so that none ends while another still holds garbage. Safety does not
/// depend on it. Those among threads' own newest nodes share a turn.
static TURN: RwLock<()> = RwLock::new(());

/// Frees everything that is unreachable now.
///
/// That covers all types, whole chains, and memoized results, also those of threads that are idle
/// or gone. A memoized call that is running keeps the results that it may still need. Memory that
/// falls empty goes back to the system.
///
/// Collection is automatic: call this only to measure, or to shrink after a peak. From within a
/// collection or a payload's `Eq` it does nothing. It waits for a collection on another thread, but
/// not for one that spends over half a second in a single destructor, whose garbage it then leaves.
/// It also leaves a node that a constructor on another thread is just then comparing with a value.
///
/// # Panics
///
/// If a destructor panics, the collection is completed first, and then the panic goes on.
pub fn collect() {
    let entries = gauge::recent_entries();
    if run(Effort::Thorough).is_some() && (Sweep::shrink() || entries > 1 << 16) {
        raw::os::trim_heap();
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Not if another thread is collecting.
    IfFree,
    /// After the collection of another thread, unless that one is enough.
    IfStillDue,
    Thorough,
}

/// Collects, and tells what is left.
pub(crate) fn run(effort: Effort) -> Option<Census> {
    let mut sweep = Sweep::begin()?;
    let turn = match effort {
        Effort::IfFree => Some(TURN.try_write()?),
        _ => wait_for_turn(),
    };
    if turn.is_some() {
        sweep.take_questions();
    }
    if effort == Effort::IfStillDue && !gauge::is_due() {
        return None;
    }
    let _unchecked = Unchecked::begin();
    let (census, panic) = grow_stack(|| {
        gauge::begin_collection();
        let memory = if effort == Effort::Thorough { Memory::Release } else { Memory::Keep };
        forget_idle(&mut sweep, memory);
        sweep.scan(usize::MAX);
        if shelf::is_open() && (effort == Effort::Thorough || gauge::prune_is_due()) {
            prune::run(&mut sweep);
        }
        if effort == Effort::Thorough {
            for _ in 0..MAX_ROUNDS {
                if !forget_idle(&mut sweep, memory) {
                    break;
                }
                sweep.settle();
            }
        }
        let tolerated = if effort == Effort::Thorough { 0 } else { gauge::nodes() / 8 };
        let (census, panic) = sweep.finish(tolerated);
        gauge::end_collection(census);
        (census, panic)
    });
    drop(turn);
    resume(panic);
    Some(census)
}

/// Frees what this thread's running call has no more use for, unless another thread is collecting.
pub(crate) fn prune_own() -> bool {
    in_part(|| TURN.try_write(), prune::run).is_some()
}

/// Frees the garbage among the `newest` nodes, at a cost that the older ones do not add to, unless
/// another thread is collecting.
pub(crate) fn among_newest(newest: usize) -> bool {
    let work = |sweep: &mut Sweep| {
        forget_idle(sweep, Memory::Keep);
        sweep.scan(newest);
        prune::run(sweep);
    };
    in_part(|| TURN.try_write(), work).is_some()
}

/// Frees the garbage among this thread's newest nodes, and tells whether most of them were. Other
/// threads may do the same meanwhile. `None` if any other collection is running.
pub(crate) fn among_own() -> Option<bool> {
    in_part(|| TURN.try_read(), Sweep::scan_own)
}

fn in_part<Turn, R>(
    try_turn: impl FnOnce() -> Option<Turn>,
    work: impl FnOnce(&mut Sweep) -> R,
) -> Option<R> {
    let (mut sweep, turn) = (Sweep::begin()?, try_turn()?);
    sweep.take_questions();
    let _unchecked = Unchecked::begin();
    let (result, (destroyed, panic)) = grow_stack(|| (work(&mut sweep), sweep.leave()));
    gauge::note_destroyed(destroyed);
    drop(turn);
    resume(panic);
    Some(result)
}

/// Gives up if the holder makes no progress: a destructor of its may be waiting for this thread.
fn wait_for_turn() -> Option<RwLockWriteGuard<'static, ()>> {
    static UNANSWERED: AtomicUsize = AtomicUsize::new(0);
    let mut turn = TURN.try_write();
    while turn.is_none() {
        let question = Question::ask();
        let stuck = UNANSWERED.load(Relaxed) == question.0;
        turn = TURN.try_write_for(if stuck { Duration::ZERO } else { PATIENCE });
        if turn.is_none() && !question.is_answered() {
            UNANSWERED.store(question.0, Relaxed);
            break;
        }
    }
    turn
}

/// Drops the results of threads that are in no memoized call, and tells whether there were any.
fn forget_idle(sweep: &mut Sweep, memory: Memory) -> bool {
    let mut litter = Litter::new();
    shelf::empty_idle(&mut litter, memory);
    let any = !litter.is_empty();
    for results in litter {
        sweep.contain(|_| drop(results));
    }
    any
}
