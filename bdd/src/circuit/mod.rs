//! Gate-level circuits: reading them, and answering questions about them with diagrams.

mod aiger;
mod bench;
mod gates;
mod netlist;
mod quote;
mod topology;

pub use netlist::{Circuit, Values};
