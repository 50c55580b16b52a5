//! Keeps loops that make no nodes within the caller's limits.

use hashcons_core::Limit;

/// Checks the limits once in a while, given a number that counts the calls, in any order.
pub(super) fn pace(count: usize) {
    if count.is_multiple_of(1 << 12) {
        Limit::check();
    }
}
