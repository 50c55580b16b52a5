//! Our naive algorithms over any crate's handles, with memo tables written by hand.

pub mod bdd;
pub mod lambda;
