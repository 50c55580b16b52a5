use bdd::cnf::Options;

use crate::sample::{Dice, Sample};
use crate::{count, parse};

fn assert_weighs_its_models(sample: &Sample) {
    let (found, expected) = (count(&sample.text()).parse::<f64>().unwrap(), sample.weight());
    let error = (found - expected).abs();
    assert!(error <= 1e-14 * expected.abs(), "{found} for {expected} in\n{}", sample.text());
}

#[test]
fn weighted_counts_agree_with_enumeration() {
    let dice = &mut Dice::new(6);
    for least in [-5, 0, 1].repeat(100) {
        let sample = Sample::small(dice).weighted(dice, least);
        assert_weighs_its_models(&sample);
        assert_weighs_its_models(&sample.projected(dice));
    }
}

#[test]
fn dense_weighted_formulas_agree_with_enumeration() {
    let dice = &mut Dice::new(7);
    let sample = Sample::three_sat(dice, 50, 190).weighted(dice, 1);
    assert!(sample.weight() > 0.0);
    assert_weighs_its_models(&sample);
    assert_weighs_its_models(&sample.projected(dice));
}

#[test]
fn a_missing_weight_is_one_minus_its_opposite_or_else_one() {
    assert_eq!(count("p cnf 2 1\nc p weight 1 0.1 0\nc p weight -2 0.8\n1 2 0"), "0.28");
    assert_eq!(count("p cnf 2 1\nc p weight 1 0.25 0\n1 2 0"), "1.25");
}

#[test]
fn in_the_2020_format_a_missing_weight_is_one() {
    assert_eq!(count("p wcnf 2 1\nw 1 0.25 0\n1 2 0"), "1.5");
    assert_eq!(count("p pcnf 3 1 2\nvp 1 2 0\n1 2 0"), "3");
}

#[test]
fn weights_neither_underflow_nor_overflow() {
    // Model k of the chain weighs 3^k 2^(n-k), so together they weigh 3^(n+1) - 2^(n+1).
    for (exponent, end) in [(-9, "e-17046"), (9, "e18954")] {
        let weigh =
            |var| format!("c p weight {var} 3e{exponent}\nc p weight -{var} 2e{exponent}\n");
        let weights: String = (1..=2000).map(weigh).collect();
        let found = count(&(Sample::chain(2000).text() + &weights));
        assert!(found.starts_with("5.2436137551679") && found.ends_with(end), "{found}");
    }
}

#[test]
fn weights_of_very_different_sizes_add_up() {
    for (small, sum) in
        [("1e-14", "1.00000000000001"), ("9e-19", "1"), ("1e-9999", "1"), ("0", "1")]
    {
        assert_eq!(count(&format!("p cnf 1 0\nc p weight 1 {small}\nc p weight -1 1")), sum);
        assert_eq!(count(&format!("p cnf 1 0\nc p weight -1 {small}\nc p weight 1 1")), sum);
    }
    assert_eq!(count("p cnf 1 0\nc p weight 1 1e-9999\nc p weight -1 0"), "1e-9999");
}

#[test]
fn weights_that_cancel_lose_no_digits() {
    let weights = "c p weight 1 1e500\nc p weight -1 0.125\nc p weight 2 1\nc p weight -2 -1\n";
    assert_eq!(count(&format!("p cnf 2 1\n{weights}1 2 0")), "0.125");
}

#[test]
fn a_weight_prints_as_a_json_number_of_fifteen_digits() {
    for (weight, printed) in [
        ("0", "0"),
        ("+1200", "1200"),
        ("-.5", "-0.5"),
        ("2/3", "0.666666666666667"),
        ("1e-6", "0.000001"),
        ("15E-8", "1.5e-7"),
        ("999999999999999", "999999999999999"),
        ("999999999999999.5", "1e15"),
        ("0.99999999999999999", "1"),
    ] {
        assert_eq!(count(&format!("p cnf 1 1\nc p weight 1 {weight} 0\n1 0")), printed);
        serde_json::from_str::<f64>(printed).unwrap();
    }
}

#[test]
fn a_weighted_count_is_no_integer() {
    let cnf = parse("p cnf 1 1\nc p weight 1 2 0\n1 0");
    assert_eq!(cnf.count(&Options::new()).integer(), None);
}
