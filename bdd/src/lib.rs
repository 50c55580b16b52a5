//! Binary decision diagrams.

#![forbid(unsafe_code)]

pub mod circuit;
pub mod cnf;
pub mod dddmp;
mod error;
pub mod input;
pub mod problem;
pub mod reorder;

pub use error::{Place, ReadError};
pub use num_bigint::BigUint;

/// A variable. A smaller number is nearer the root.
pub type Var = u32;
