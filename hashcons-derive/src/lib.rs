//! The macros of `hashcons-core`.
