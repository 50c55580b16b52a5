//! The modules of this folder that the package `suites` builds. The others are in `main.rs`.

mod caught_limits;
mod comparisons;
#[cfg(not(hashcons_asan))]
mod coroutines;
mod destructors;
mod figures;
mod fixtures;
mod frames;
mod limits;
mod locks;
#[cfg(not(hashcons_asan))]
mod pauses;
mod process;
mod reentry;
mod shapes;
mod tallies;
mod uids;
