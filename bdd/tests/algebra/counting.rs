//! Counts and probabilities.

use bdd::{Bdd, BigUint, Var};
use proptest::prelude::*;

use crate::oracle::*;

#[test]
fn counts_are_exact_past_the_precision_and_the_range_of_floats() {
    let any = |n| Bdd::any((0..n).map(Bdd::var)).sat_count(n);
    assert_eq!(any(54).to_string(), "18014398509481983");
    assert_eq!(any(1100), (BigUint::from(1_u32) << 1100) - 1_u32);
}

#[test]
fn constants_count_the_variables_that_they_skip() {
    assert_eq!(Bdd::constant(true).sat_count(3), 8_u32.into());
    assert_eq!(Bdd::constant(true).sat_count(0), 1_u32.into());
    assert_eq!(Bdd::constant(false).sat_count(u32::MAX), 0_u32.into());
}

#[test]
#[should_panic(expected = "uses variable 3, which is not among the variables 0..3")]
fn counting_over_too_few_variables_says_which_is_missing() {
    _ = (Bdd::var(0) | Bdd::var(3)).sat_count(3);
}

#[test]
#[should_panic(expected = "uses variable 4294967295")]
fn the_last_variable_is_outside_every_count() {
    _ = Bdd::var(Var::MAX).sat_count(u32::MAX);
}

#[test]
fn the_probability_of_a_disjunction_counts_the_overlap_once() {
    let p = (Bdd::var(0) | Bdd::var(1)).probability(|var| [0.1, 0.2][var as usize]);
    assert!((p - 0.28).abs() < 1e-15, "{p}");
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_count_is_the_number_of_true_rows(a in tables(), gap in 1..50_u32, more in 0..100_u32) {
        let (f, n) = (diagram_over(DENSE.map(|var| var * gap + gap - 1), a), 6 * gap + more);
        prop_assert_eq!(f.sat_count(n), BigUint::from(a.count_ones()) << (n - 6));
    }

    #[test]
    fn a_probability_is_the_weight_of_the_true_rows(
        vars in layouts(), a in tables(), p in prop::array::uniform6(0.0..=1.0_f64),
    ) {
        let factor = |row, i: usize| if bit(row, i as u64) { p[i] } else { 1.0 - p[i] };
        let weight = |row| (0..6).map(|i| factor(row, i)).product::<f64>();
        let expected: f64 = (0..64).filter(|&row| bit(a, row)).map(weight).sum();
        let found = diagram_over(vars, a).probability(|var| p[vars.binary_search(&var).unwrap()]);
        prop_assert!((found - expected).abs() < 1e-12);
    }
}
