//! Saving and loading with serde, as an outside crate does it.

mod damage;
mod evolution;
mod formats;
mod store;
mod terms;
