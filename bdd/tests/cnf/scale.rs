//! Sizes at which a quadratic step would not finish, on the 2 MiB stack of a test.

use bdd::BigUint;
use bdd::cnf::Options;

use crate::sample::Sample;
use crate::{count, parse};

fn power_of_two(exponent: i32) -> BigUint {
    BigUint::from(1_u8) << exponent
}

fn assert_count_and_nodes(sample: &Sample, expected: &BigUint, most_nodes: usize) {
    let cnf = parse(&sample.text());
    assert!(cnf.count(&Options::new()).integer() == Some(expected));
    let nodes = cnf.diagram(&Options::new()).bdd.node_count();
    assert!((sample.variables as usize..=most_nodes).contains(&nodes), "{nodes}");
}

#[test]
fn a_chain_of_implications_has_one_more_model_than_variables() {
    assert_count_and_nodes(&Sample::chain(50_000), &50_001_u32.into(), 100_000);
}

#[test]
fn a_clause_may_be_very_long() {
    let sample = Sample::new(50_000, [(1..=50_000).collect()]);
    assert_count_and_nodes(&sample, &(power_of_two(50_000) - 1_u8), 50_000);
}

#[test]
fn a_variable_may_be_in_very_many_clauses() {
    let sample = Sample::new(50_001, (2..=50_001).map(|child| vec![-child, 1]));
    assert_count_and_nodes(&sample, &(power_of_two(50_000) + 1_u8), 100_002);
}

#[test]
fn there_may_be_very_many_independent_parts() {
    let sample = Sample::new(50_000, (1..=25_000).map(|x| vec![x, x + 25_000]));
    assert_count_and_nodes(&sample, &BigUint::from(3_u8).pow(25_000), 50_000);
}

#[test]
fn a_group_of_many_alternatives_has_as_many_models() {
    let exclusions = (1..=300).flat_map(|a| (1..a).map(move |b| vec![-a, -b]));
    let sample = Sample::new(300, exclusions.chain([(1..=300).collect()]));
    assert_count_and_nodes(&sample, &300_u32.into(), 600);
}

#[test]
fn a_million_variables_are_counted_and_printed_in_full() {
    let digits = count("p cnf 1000000 0");
    assert_eq!((digits.len(), &digits[..10]), (301_030, "9900656229"));
    assert!(digits.ends_with("2747109376"));
}
