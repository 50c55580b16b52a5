//! Diagrams and counts of outputs.

use std::cell::Cell;

use bdd::BigUint;
use bdd::circuit::{Options, Outputs, Progress};

use crate::machine::{Dice, Machine, assignments};

fn values(diagrams: &Outputs, variables: &[bool]) -> Vec<bool> {
    let value = |var| variables[diagrams.order[var as usize]];
    diagrams.outputs.iter().map(|output| output.eval(value)).collect()
}

#[test]
fn diagrams_and_counts_agree_with_simulation_under_any_order() {
    for seed in 0..300 {
        let dice = &mut Dice::new(seed);
        let machine = Machine::random(dice, seed as usize % 6, 2);
        let (circuit, order) = (machine.circuit(), dice.shuffled(machine.variables()));
        for options in [Options::new(), Options::new().order(&order)] {
            let diagrams = circuit.diagrams(&options);
            let mut counts = vec![BigUint::ZERO; machine.outputs.len()];
            for variables in assignments(machine.variables()) {
                let outputs = machine.step(&variables).outputs;
                assert_eq!(values(&diagrams, &variables), outputs, "seed {seed}");
                counts.iter_mut().zip(outputs).for_each(|(count, on)| *count += u32::from(on));
            }
            assert_eq!(circuit.counts(&options), counts, "seed {seed}");
        }
    }
}

#[test]
fn a_given_order_leads_and_the_other_variables_follow() {
    let circuit = Machine::random(&mut Dice::new(1), 5, 0).circuit();
    let mut order = circuit.diagrams(&Options::new().order(&[3, 99, 1, 3])).order;
    order[2..].sort_unstable();
    assert_eq!(order, [3, 1, 0, 2, 4]);
}

#[test]
fn an_adder_gets_its_words_interleaved_with_no_sifting() {
    let mut machine = Machine::new(64, 0);
    let inputs: Vec<_> = (0..64).map(|index| machine.input(index)).collect();
    machine.outputs = machine.add(&inputs[..32], &inputs[32..]);
    let diagrams = machine.circuit().diagrams(&Options::new());
    assert!(diagrams.outputs.iter().all(|output| output.node_count() < 6 * 32));
}

/// Whether two words are equal, behind a gate that leads every walk through one word first.
fn misleading_comparator(width: usize) -> Machine {
    let mut machine = Machine::new(2 * width, 0);
    let mut parity = 0;
    for index in 0..2 * width {
        parity = machine.xor(parity, machine.input(index));
    }
    let same = |bit| machine.xor(machine.input(bit), machine.input(width + bit)) ^ 1;
    let same: Vec<_> = (0..width).map(same).collect();
    machine.outputs = vec![parity, machine.all(same)];
    machine
}

#[test]
fn diagrams_that_grow_are_sifted_and_keep_their_functions() {
    let machine = misleading_comparator(24);
    let sifted = Cell::new(false);
    let report =
        |progress| sifted.set(sifted.get() || matches!(progress, Progress::Sifting { .. }));
    let (circuit, options) = (machine.circuit(), Options::new().progress(&report));
    assert_eq!(circuit.counts(&options), [(1u64 << 47).into(), (1u64 << 24).into()]);
    assert!(sifted.get());
    let (diagrams, dice) = (circuit.diagrams(&options), &mut Dice::new(0));
    for round in 0..100 {
        let mut variables = dice.bits(24).repeat(2);
        variables[dice.below(48)] ^= round % 2 == 0;
        assert_eq!(values(&diagrams, &variables), machine.step(&variables).outputs);
    }
}
