//! The `bdd` command, run as users run it.

mod convert;
mod count;
mod equiv;
mod errors;
mod harness;
mod limits;
mod manners;
mod reach;
mod sample;
