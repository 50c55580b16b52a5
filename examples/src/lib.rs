//! Runnable programs: see `examples`.

#[cfg(doctest)]
#[doc = include_str!("../../docs/macros.md")]
mod macros {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/designs.md")]
mod designs {}
