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

#[test]
fn diagrams_that_grow_are_sifted_and_keep_their_functions() {
    // No order keeps a product small, so none that is drawn from the gates can finish unsifted.
    let machine = Machine::multiplier(9, 0..9);
    let sifted = Cell::new(false);
    let report = |progress| sifted.set(sifted.get() | matches!(progress, Progress::Sifting { .. }));
    let diagrams = machine.circuit().diagrams(&Options::new().progress(&report));
    assert!(sifted.get());
    let dice = &mut Dice::new(0);
    for _ in 0..200 {
        let variables = dice.bits(18);
        assert_eq!(values(&diagrams, &variables), machine.step(&variables).outputs);
    }
}
