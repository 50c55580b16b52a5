//! A memoized function's figures, by its name.

use hashcons_core::{MemoStats, memo_stats};

fn of(name: &str) -> MemoStats {
    memo_stats().into_iter().find(|stats| stats.name == name).expect("it has been called")
}

/// How often the body of the function has run on this thread.
pub fn runs(name: &str) -> usize {
    of(name).runs
}

pub fn entries(name: &str) -> usize {
    of(name).entries
}
