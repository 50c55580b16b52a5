//! The modules of this folder that the package `suites` builds. The others are in `main.rs`.

mod damage;
mod evolution;
mod failures;
mod formats;
mod map;
mod pictures;
mod store;
mod terms;
