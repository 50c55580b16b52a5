//! Formulas in conjunctive normal form: reading DIMACS, counting models and building diagrams.

mod annotations;
mod clauses;
mod file;
mod read;
mod token;
mod weight;

pub use file::Cnf;
