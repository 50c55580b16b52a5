//! One interface over every kind of file: count it, compare it, sample it or build its diagrams.
//!
//! ```
//! use bdd::input::Input;
//! use bdd::problem::{Match, Options, Problem};
//!
//! let read = |text: &str| Problem::read(&Input::new(text.into())?);
//! let clauses = read("c 1 rain\nc 2 wet\np cnf 2 1\n-1 2 0")?;
//! let formula = read("rain -> wet")?;
//! assert_eq!(clauses.counts(&Options::new())[0].to_string(), "3");
//! assert!(clauses.compare(&formula, Match::Name, &Options::new())?.difference.is_none());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Everything here obeys an enclosing [`Limit`](hashcons_core::Limit).

mod build;
mod compare;
mod count;
mod file;
mod formula;
mod options;
mod pairing;
mod sample;

pub use compare::Comparison;
pub use file::Problem;
pub use options::Options;
pub use sample::Sampler;

pub use crate::circuit::{Difference, Match, Mismatch};
pub use crate::cnf::Count;
