//! Dropping the results that this thread's running call cannot ask for again.
//!
//! A result may be all that keeps the argument of another alive. Each dropped result frees its
//! nodes at once, so such a chain goes in one pass if it runs forwards through one table. A chain
//! that goes back and forth between tables is followed link by link.

use crate::gauge;
use crate::raw::shelf::{self, Shelved};
use crate::raw::{Id, Sweep};

/// Following chains takes an index of all arguments, so passes come first.
const PASSES: usize = 3;

pub(crate) fn run(sweep: &mut Sweep) {
    shelf::with_open_tables(|tables| {
        let mut pass = || {
            let before = sweep.destroyed();
            tables.iter().for_each(|&table| drop_stale(table, 0..usize::MAX, sweep));
            sweep.destroyed() > before
        };
        if (0..PASSES).all(|_| pass()) {
            follow_chains(tables, sweep);
        }
        for table in tables {
            sweep.contain(|_| table.compact());
        }
    });
    sweep.settle();
    gauge::note_prune(entries_held());
}

fn drop_stale(table: &dyn Shelved, mut positions: std::ops::Range<usize>, sweep: &mut Sweep) {
    while !sweep.contain(|sweep| table.drop_stale(&mut positions, &mut || sweep.settle())) {
        // A result whose destructor panicked has let go of its nodes all the same.
        sweep.settle();
    }
}

fn follow_chains(tables: &[&dyn Shelved], sweep: &mut Sweep) {
    let mut uses: Vec<(Id, usize, usize)> = Vec::new();
    for (number, table) in tables.iter().enumerate() {
        table.for_each_argument(&mut |id, position| uses.push((id, number, position)));
    }
    uses.sort_unstable();
    let arguments = uses.chunk_by(|a, b| a.0 == b.0).map(|uses| uses[0].0);
    sweep.list_deaths(arguments.filter(|id| !id.exists()).collect());
    while let Some(dead) = sweep.next_death() {
        let first = uses.partition_point(|&(id, ..)| id < dead);
        for &(_, number, position) in uses[first..].iter().take_while(|&&(id, ..)| id == dead) {
            drop_stale(tables[number], position..position + 1, sweep);
        }
    }
}

/// The size of this thread's memo tables, if it is in a memoized call.
pub(crate) fn entries_held() -> usize {
    shelf::with_open_tables(|tables| tables.iter().map(|table| table.len()).sum())
}
