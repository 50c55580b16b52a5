//! Large circuits, and limits.

use std::time::Duration;

use bdd::circuit::{Circuit, Match, Options};
use bdd::{BigUint, reorder};
use hashcons_core::{Limit, LimitExceeded};

use crate::machine::Machine;
use crate::sifting::equal_words;

const DEPTH: usize = 200_000;

/// Each gate takes the one before it and an input. The last is written first.
fn chain(inputs: usize, gate: impl Fn(usize) -> &'static str) -> Circuit {
    let mut lines: Vec<String> = (0..inputs).map(|index| format!("INPUT(i{index})")).collect();
    let line = |n| format!("g{n} = {}(g{}, i{})", gate(n), n - 1, n % inputs);
    lines.extend((1..=DEPTH).rev().map(line));
    lines.push(format!("g0 = BUF(i0)\nOUTPUT(g{DEPTH})"));
    Circuit::from_bench(&lines.join("\n")).unwrap()
}

#[test]
fn a_deep_circuit_written_last_gate_first_is_counted_and_compared() {
    let parity = chain(3, |_| "XOR");
    assert_eq!(parity.counts(&Options::new()), [4u32.into()]);
    let negated_twice = chain(3, |n| if n % (DEPTH / 2) == 0 { "XNOR" } else { "XOR" });
    assert_eq!(parity.difference(&negated_twice, Match::Name, &Options::new()), Ok(None));
    assert_eq!(parity.reach(&Options::new()).states, 1u32.into());
}

#[test]
fn a_deep_circuit_with_an_input_for_each_gate_has_a_node_for_each() {
    assert_eq!(chain(DEPTH + 1, |_| "AND").counts(&Options::new()), [1u32.into()]);
    let mixed = chain(DEPTH + 1, |n| ["NAND", "OR", "NOR"][n % 3]);
    assert_eq!(mixed.diagrams(&Options::new()).outputs[0].node_count(), DEPTH + 1);
}

#[test]
fn a_million_inputs_are_counted_over() {
    let circuit = Circuit::from_aiger(b"aig 1000000 1000000 0 1 0\n2\n").unwrap();
    assert_eq!(circuit.counts(&Options::new()), [BigUint::from(1u32) << 999_999]);
}

#[test]
fn a_callers_limit_ends_a_blow_up_in_spite_of_sifting() {
    let circuit = Machine::multiplier(32, 0..32).circuit();
    let outcome = Limit::new().nodes(30_000).run(|| circuit.counts(&Options::new()));
    assert_eq!(outcome, Err(LimitExceeded::Nodes(30_000)));
}

#[test]
fn work_that_makes_no_nodes_obeys_a_limit() {
    let expired = Limit::new().time(Duration::ZERO);
    let multiplier = Machine::multiplier(32, 0..32);
    let (text, circuit, equal) = (multiplier.text(), multiplier.circuit(), equal_words(13));
    let bench = "INPUT(a)\n".to_string() + &"OUTPUT(a)\n".repeat(10_000);
    assert!(expired.run(|| Circuit::from_aiger(text.as_bytes())).is_err());
    assert!(expired.run(|| Circuit::from_bench(&bench)).is_err());
    assert!(expired.run(|| circuit.difference(&circuit, Match::Name, &Options::new())).is_err());
    assert!(expired.run(|| reorder::sift(&[equal])).is_err());
}
