//! Counterexamples.

use std::fmt;

use crate::Bdd;
use crate::circuit::order::Order;

/// A shortest run of a circuit that ends in a bad step, and meets the constraints in every step.
///
/// It is displayed in AIGER's witness format, where a property is `b` and its index even if it is
/// an output.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The index of the property that fails.
    pub property: usize,
    /// Each latch in step 0.
    pub initial: Vec<bool>,
    /// Each input in each step, the bad step included.
    pub inputs: Vec<Vec<bool>>,
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "1\nb{}", self.property)?;
        for values in [&self.initial].into_iter().chain(&self.inputs) {
            let digits: String =
                values.iter().map(|&value| if value { '1' } else { '0' }).collect();
            writeln!(f, "{digits}")?;
        }
        writeln!(f, ".")
    }
}

/// What it takes to walk back from a state to an initial one.
pub(super) struct History {
    /// What each latch becomes.
    pub next: Vec<Bdd>,
    pub constraint: Bdd,
    /// The states first reached in each step before the present one.
    pub rings: Vec<Bdd>,
}

impl History {
    pub fn diagrams(&mut self) -> impl Iterator<Item = &mut Bdd> {
        self.next.iter_mut().chain(&mut self.rings).chain([&mut self.constraint])
    }

    /// A run to one of the states and inputs `bad`, which belong to the present step.
    pub fn witness(&self, property: usize, bad: &Bdd, order: &Order) -> Witness {
        let mut inputs = Vec::new();
        let mut choose = |steps: &Bdd| {
            let mut values = order.model(steps).expect("a state has a source in the ring before");
            let state = values.split_off(values.len() - self.next.len());
            inputs.push(values);
            state
        };
        let mut state = choose(bad);
        for ring in self.rings.iter().rev() {
            let leading_there = |steps: Bdd, (next, &value): (&Bdd, &bool)| match value {
                true => steps & next,
                false => next.ite(&Bdd::constant(false), &steps),
            };
            state =
                choose(&self.next.iter().zip(&state).fold(ring & &self.constraint, leading_there));
        }
        inputs.reverse();
        Witness { property, initial: state, inputs }
    }
}
