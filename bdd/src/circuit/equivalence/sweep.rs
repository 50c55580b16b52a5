//! Merges gates that compute the same function, with no diagram of that function.
//!
//! Two versions of a circuit mostly have many inner signals in common. Random simulation tells
//! which may be equal, and the few gates before them often prove it. That settles circuits, such
//! as multipliers, whose diagrams are too large under every order.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::quality::FixedState;
use hashcons_core::Limit;

use crate::circuit::gates::{Builder, Logic, Op, Source, Wire};
use crate::circuit::options::{Options, Progress};
use crate::{Bdd, Tree, Var};

/// Simulations of 64 assignments each.
const ROUNDS: u64 = 32;
/// A proof is given up at this many nodes, or after this many nodes summed over its steps.
const MAX_PROOF_NODES: usize = 400;
const MAX_PROOF_WORK: usize = 10_000;
/// What failed proofs may cost in all: this much, and this much more for each that succeeds.
const FIRST_CREDIT: usize = 200_000;
const CREDIT_PER_MERGE: usize = 5000;
/// How many earlier gates with the same samples a gate is tried against.
const MAX_CANDIDATES: usize = 2;

/// What random simulation saw of each signal.
pub(super) struct Samples {
    /// Its first value.
    phases: Vec<bool>,
    /// A hash of its values, negated if the first is true. It is 0 if they are all the same.
    hashes: Vec<u64>,
}

impl Samples {
    /// Simulates `logic`, unless that shows a pair to differ: then its index, and the variables.
    pub fn draw(logic: &Logic, pairs: &[[Wire; 2]]) -> Result<Samples, (usize, Vec<bool>)> {
        let mut samples = Samples { phases: Vec::new(), hashes: vec![0; logic.signal_count()] };
        for round in 0..ROUNDS {
            Limit::check();
            let signals = logic.simulate(|index| random_word(round, index));
            for (pair, [a, b]) in pairs.iter().enumerate() {
                let runs = a.read(&signals) ^ b.read(&signals);
                if runs != 0 {
                    let words = signals[1..=logic.variable_count()].iter();
                    return Err((
                        pair,
                        words.map(|w| w >> runs.trailing_zeros() & 1 == 1).collect(),
                    ));
                }
            }
            if round == 0 {
                samples.phases = signals.iter().map(|word| word & 1 == 1).collect();
            }
            for (signal, hash) in samples.hashes.iter_mut().enumerate() {
                let word = Wire::of(signal).negated_if(samples.phases[signal]).read(&signals);
                *hash = (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            }
        }
        Ok(samples)
    }
}

/// Some rounds lean to ones and some to zeros, which wakes wide gates.
fn random_word(round: u64, variable: usize) -> u64 {
    let word = |draw: u64| FixedState::default().hash_one((round, variable, draw));
    match round % 4 {
        1 => word(0) & word(1) & word(2),
        3 => word(0) | word(1) | word(2),
        _ => word(0),
    }
}

/// The same logic with gates merged, and what each signal became.
pub(super) fn sweep(
    logic: &Logic,
    samples: &Samples,
    options: &Options<'_>,
) -> (Builder, Vec<Wire>) {
    let mut builder = Builder::new(logic.variable_count());
    let mut wires: Vec<Wire> = (0..=logic.variable_count()).map(Wire::of).collect();
    // What each of the builder's signals was merged into, or itself.
    let mut merged = wires.clone();
    let mut classes: HashMap<u64, Vec<Wire>> = HashMap::from_iter([(0, vec![Wire::FALSE])]);
    let mut credit = FIRST_CREDIT;
    for (signal, gate) in logic.gates() {
        options.report(Progress::Gates { done: signal, total: logic.signal_count() });
        let [a, b] = gate.operands.map(|wire| wire.through(&wires));
        let wire = builder.apply(gate.op, a, b);
        if wire.signal() == merged.len() {
            let phase = samples.phases[signal];
            let plain = wire.negated_if(phase);
            let class = classes.entry(samples.hashes[signal]).or_default();
            let mut candidates = class.iter().copied().rev().take(MAX_CANDIDATES);
            let twin = candidates.find(|&twin| prove(builder.logic(), [twin, plain], &mut credit));
            merged.push(twin.unwrap_or(plain).negated_if(plain.is_negated()));
            class.extend(twin.is_none().then_some(plain));
        }
        wires.push(wire.through(&merged));
    }
    (builder, wires)
}

/// Whether the wires are shown to be equal, by taking signals for free variables and replacing the
/// latest by its gate until the difference vanishes. The latest is the root, so a step is cheap.
fn prove(logic: &Logic, pair: [Wire; 2], credit: &mut usize) -> bool {
    let literal = |wire: Wire| {
        let bdd = match wire.signal() {
            0 => Bdd::constant(false),
            signal => Bdd::var(Var::MAX - signal as Var),
        };
        if wire.is_negated() { !bdd } else { bdd }
    };
    let mut differs = literal(pair[0]) ^ literal(pair[1]);
    let (mut work, most) = (0, MAX_PROOF_WORK.min(*credit));
    while work < most
        && let Tree::Node { var, low, high } = differs.get()
        && let Source::Gate(gate) = logic.source((Var::MAX - var) as usize)
    {
        let [a, b] = gate.operands.map(literal);
        differs = if gate.op == Op::And { a & b } else { a ^ b }.ite(high, low);
        let nodes = differs.node_count();
        work += nodes;
        if nodes > MAX_PROOF_NODES {
            break;
        }
    }
    *credit = match differs.is_false() {
        true => credit.saturating_add(CREDIT_PER_MERGE),
        false => credit.saturating_sub(work),
    };
    differs.is_false()
}
