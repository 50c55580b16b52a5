//! Drawing models of a file.

use rand_core::Rng;

use super::{Options, Problem};
use crate::Bdd;

/// Draws models of a [`Problem`], each as likely as any other.
#[derive(Debug)]
pub struct Sampler {
    by_level: crate::Sampler,
    order: Vec<usize>,
}

impl Sampler {
    /// A value for each variable, by index.
    pub fn sample(&self, rng: &mut impl Rng) -> Vec<bool> {
        let mut values = vec![false; self.order.len()];
        for (&index, value) in self.order.iter().zip(self.by_level.sample(rng)) {
            values[index] = value;
        }
        values
    }
}

impl Problem {
    /// A source of the assignments that make every root true, or `None` if there are none.
    ///
    /// A CNF's weights and projection play no part.
    pub fn sampler(&self, options: &Options<'_>) -> Option<Sampler> {
        let built = self.build(options);
        let by_level = Bdd::all(built.roots).sampler(built.order.len() as u32)?;
        Some(Sampler { by_level, order: built.order })
    }
}
