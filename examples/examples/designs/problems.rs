//! The formulas, for any design.

use crate::logic::{Logic, Op};

/// x1 ↔ (x2 ↔ … (xn ↔ (x1 ↔ … xn))).
pub fn urquhart<L: Logic>(logic: &mut L, n: u32) -> L::Function {
    let mut formula = L::constant(true);
    for var in (0..n).chain(0..n).rev() {
        let x = logic.var(var);
        let differ = logic.apply(Op::Xor, &x, &formula);
        formula = logic.not(&differ);
    }
    formula
}

/// If each pigeon sits in some hole, two share one. With too few holes it is a tautology.
pub fn pigeonhole<L: Logic>(logic: &mut L, pigeons: u32, holes: u32) -> L::Function {
    let mut seated = L::constant(true);
    for pigeon in 0..pigeons {
        let mut somewhere = L::constant(false);
        for hole in 0..holes {
            let sits = logic.var(pigeon * holes + hole);
            somewhere = logic.apply(Op::Or, &somewhere, &sits);
        }
        seated = logic.apply(Op::And, &seated, &somewhere);
    }
    let mut crowded = L::constant(false);
    for hole in 0..holes {
        let mut here = L::constant(false);
        for pair in (0..pigeons).flat_map(|a| (0..a).map(move |b| [a, b])) {
            let [a, b] = pair.map(|pigeon| logic.var(pigeon * holes + hole));
            let both = logic.apply(Op::And, &a, &b);
            here = logic.apply(Op::Or, &here, &both);
        }
        crowded = logic.apply(Op::Or, &crowded, &here);
    }
    let unseated = logic.not(&seated);
    logic.apply(Op::Or, &unseated, &crowded)
}
