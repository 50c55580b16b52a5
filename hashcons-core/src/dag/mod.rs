//! Operations on a whole graph of nodes, in time linear in its size.

use crate::{Hc, grow_stack};
use std::cmp::Ordering;
use std::fmt;

impl<T: fmt::Debug> fmt::Debug for Hc<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        grow_stack(|| self.get().fmt(f))
    }
}

impl<T: PartialOrd> PartialOrd for Hc<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if self == other {
            Some(Ordering::Equal)
        } else {
            grow_stack(|| self.get().partial_cmp(other))
        }
    }
}

impl<T: Ord> Ord for Hc<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { grow_stack(|| self.get().cmp(other)) }
    }
}
