//! Binary decision diagrams.

#![forbid(unsafe_code)]

mod algebra;
pub mod circuit;
pub mod cnf;
pub mod dddmp;
mod diagrams;
mod error;
mod formula;
pub mod input;
pub mod problem;
pub mod reorder;
mod scanner;
mod tree;

pub use algebra::Sampler;
pub use diagrams::Diagrams;
pub use error::{Place, ReadError};
pub use formula::Formula;
pub use num_bigint::BigUint;
pub use tree::{Bdd, Tree, Var};
