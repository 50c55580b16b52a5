//! Honouring the caller's limits where no node is made, and setting limits of our own.

use hashcons_core::{Limit, LimitExceeded};

/// Checks the limits on some steps of a loop whose steps are short.
pub(super) fn check_now_and_then(step: usize) {
    if step.is_multiple_of(32) {
        Limit::check();
    }
}

/// Runs `work` within a budget of our own. Without unwinding, there is no giving up.
pub(super) fn attempt<R>(limit: Limit, work: impl FnOnce() -> R) -> Result<R, LimitExceeded> {
    if cfg!(panic = "unwind") { limit.run(work) } else { Ok(work()) }
}
