//! Image computation, the inner loop of a symbolic model checker.

use super::{Quantify, all, iff};

/// The states that a ring of `n` cells under rule 110 can be in after `n` steps from any start.
///
/// Each cell has two variables, which take turns as its present and its next value. So a step is
/// one relational product, with no renaming.
pub fn images<P: Quantify>(p: &P, n: u32) -> P::Bdd {
    let steps = [0, 1].map(|now| {
        let present: Vec<u32> = (0..n).map(|cell| 2 * cell + now).collect();
        let rules = (0..n).rev().map(|cell| {
            let [left, centre, right] =
                [n - 1, 0, 1].map(|offset| p.var(present[((cell + offset) % n) as usize]));
            let lives = p.or(&p.xor(&centre, &right), &p.and(&centre, &p.not(&left)));
            iff(p, &p.var(2 * cell + 1 - now), &lives)
        });
        (all(p, rules), present)
    });
    let steps = steps.iter().cycle().take(n as usize);
    steps.fold(p.constant(true), |states, (step, present)| p.and_exists(&states, step, present))
}
