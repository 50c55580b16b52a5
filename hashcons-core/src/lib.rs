//! Hash-consing and memoization.

#[cfg(feature = "pure")]
pub mod pure;
