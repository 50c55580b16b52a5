use std::cell::RefCell;

use bdd::BigUint;
use bdd::cnf::Options;

use crate::sample::{Dice, Sample};
use crate::{count, parse};

fn assert_counts_its_models(sample: &Sample) {
    let text = sample.text();
    assert_eq!(count(&text), sample.models().len().to_string(), "{text}");
}

#[test]
fn counts_agree_with_enumeration() {
    let dice = &mut Dice::new(1);
    (0..500).for_each(|_| assert_counts_its_models(&Sample::small(dice)));
}

#[test]
fn projected_counts_agree_with_enumeration() {
    let dice = &mut Dice::new(2);
    (0..500).for_each(|_| assert_counts_its_models(&Sample::small(dice).projected(dice)));
}

#[test]
fn dense_formulas_agree_with_enumeration() {
    let dice = &mut Dice::new(3);
    for (variables, clauses) in [(30, 100), (30, 150), (60, 245), (60, 310)] {
        let sample = Sample::three_sat(dice, variables, clauses);
        assert_counts_its_models(&sample);
        assert_counts_its_models(&sample.projected(dice));
    }
}

#[test]
fn a_given_order_does_not_change_the_count() {
    let dice = &mut Dice::new(4);
    for _ in 0..200 {
        let sample = Sample::small(dice).projected(dice).weighted(dice, 0);
        let order: Vec<u32> = (0..8).map(|_| dice.below(14).cast_unsigned()).collect();
        let given = parse(&sample.text()).count(&Options::new().order(&order));
        assert_eq!(given.to_string(), count(&sample.text()));
    }
}

#[test]
fn the_empty_formula_is_true_and_the_empty_clause_is_false() {
    assert_eq!(count("p cnf 0 0"), "1");
    assert_eq!(count("p cnf 3 0"), "8");
    assert_eq!(count("p cnf 3 2\n1 2 0\n0\n"), "0");
}

#[test]
fn an_empty_projection_asks_whether_there_is_a_model() {
    assert_eq!(count("p cnf 2 1\nc p show 0\n1 2 0"), "1");
    assert_eq!(count("p cnf 1 2\nc p show 0\n1 0 -1 0"), "0");
}

#[test]
fn counts_are_exact_on_both_sides_of_a_machine_word() {
    for width in [54, 62, 63, 64, 65, 66, 128, 1100] {
        let any = parse(&Sample::new(width, [(1..=width).collect()]).text());
        let expected = (BigUint::from(1_u8) << width) - 1_u8;
        assert_eq!(any.count(&Options::new()).integer(), Some(&expected));
    }
}

#[test]
fn a_long_clause_is_projected_like_a_short_one() {
    // The hidden half of the clause is false unless variable 1 holds.
    let hidden = (101..=200).map(|var| vec![1, -var]);
    let pairs = (102..=200).map(|var| vec![var, var - 1, -2]);
    let mut sample = Sample::new(200, hidden.chain(pairs).chain([(3..=200).collect()]));
    sample.shown = Some((1..=100).collect());
    let expected = (BigUint::from(3_u8) << 98_u32) - 1_u8;
    assert_eq!(count(&sample.text()), expected.to_string());
}

#[test]
fn eight_pigeons_do_not_fit_seven_holes() {
    assert_eq!(count(&Sample::pigeons(7).text()), "0");
}

#[test]
fn a_projection_on_the_inputs_of_a_circuit_counts_every_input() {
    let (dice, inputs, gates) = (&mut Dice::new(5), 80, 400);
    let and = |gate: i32| {
        let [a, b] = [(); 2].map(|()| dice.literal(gate - 1));
        [vec![-gate, a], vec![-gate, b], vec![gate, -a, -b]]
    };
    let mut sample = Sample::new(inputs + gates, (inputs + 1..=inputs + gates).flat_map(and));
    sample.shown = Some((1..=inputs).collect());
    assert_eq!(count(&sample.text()), (1_u128 << inputs).to_string());
}

#[test]
fn progress_stays_within_its_total_and_ends_there() {
    let reports = RefCell::new(Vec::new());
    let record = |done, total| reports.borrow_mut().push((done, total));
    parse(&Sample::chain(100).text()).count(&Options::new().progress(&record));
    let reports = reports.into_inner();
    assert!(reports.len() >= 100 && reports.is_sorted());
    assert_eq!(reports.last(), Some(&(100, 100)));
}
