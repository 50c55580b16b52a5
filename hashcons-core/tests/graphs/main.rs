//! Whole-graph operations and `HcMap`, as an outside crate uses them.

#[cfg(feature = "serde")]
mod damage;
mod map;
mod order;
mod pictures;
mod print;
#[cfg(feature = "serde")]
mod store;
mod terms;
mod walk;
