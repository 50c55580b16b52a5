//! Circuits and reordering, checked against a simulator that shares no code with the library.

mod aiger;
mod bench;
mod equivalence;
mod machine;
mod outputs;
mod reach;
mod sifting;
mod size;
