//! Whole-graph operations, as an outside crate uses them. These modules have very deep terms; the
//! others are in `unoptimized.rs`.

mod display;
mod order;
mod print;
mod rewrite;
mod terms;
mod walk;
