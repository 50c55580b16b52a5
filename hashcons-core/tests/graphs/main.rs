//! Whole-graph operations and `HcMap`, as an outside crate uses them. Serde has a suite of its
//! own, whose root is `saving.rs`.

mod display;
mod map;
mod order;
mod pictures;
mod print;
mod rewrite;
mod terms;
mod walk;
