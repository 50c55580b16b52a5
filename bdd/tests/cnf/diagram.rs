use bdd::cnf::{Diagram, Options};
use bdd::{BigUint, Var};

use crate::parse;
use crate::sample::{Dice, Sample};

/// It holds on each model and has no more, so it is the same function.
fn assert_has_the_models(diagram: &Diagram, sample: &Sample) {
    let (models, order) = (sample.models(), &diagram.order);
    let mut variables: Vec<i32> = order.iter().map(|var| var.cast_signed() + 1).collect();
    variables.sort_unstable();
    assert_eq!(variables, sample.shown.clone().unwrap_or((1..=sample.variables).collect()));
    assert_eq!(diagram.bdd.sat_count(order.len() as u32), models.len().into(), "{}", sample.text());
    for model in models {
        assert!(diagram.bdd.eval(|v| model.contains(&(order[v as usize].cast_signed() + 1))));
    }
}

fn assert_both_diagrams_are_right(sample: Sample, dice: &mut Dice) {
    let projected = sample.clone().projected(dice);
    let cnf = parse(&projected.text());
    assert_has_the_models(&cnf.diagram(&Options::new()), &sample);
    assert_has_the_models(&cnf.projected_diagram(&Options::new()), &projected);
}

#[test]
fn diagrams_agree_with_enumeration() {
    let dice = &mut Dice::new(8);
    (0..400).for_each(|_| assert_both_diagrams_are_right(Sample::small(dice), dice));
}

#[test]
fn diagrams_of_dense_formulas_agree_with_enumeration() {
    let dice = &mut Dice::new(9);
    for (variables, clauses) in [(30, 110), (60, 245)] {
        assert_both_diagrams_are_right(Sample::three_sat(dice, variables, clauses), dice);
    }
}

#[test]
fn a_given_order_comes_first_without_repeats_and_strangers() {
    let dice = &mut Dice::new(10);
    for _ in 0..50 {
        let sample = Sample::three_sat(dice, 10, 20);
        let diagram = parse(&sample.text()).diagram(&Options::new().order(&[7, 2, 7, 10, 5]));
        assert_eq!(diagram.order[..3], [7, 2, 5]);
        assert_has_the_models(&diagram, &sample);
    }
}

#[test]
fn the_order_is_the_same_each_time() {
    let cnf = parse(&Sample::three_sat(&mut Dice::new(11), 60, 40).text());
    assert_eq!(cnf.diagram(&Options::new()), cnf.diagram(&Options::new()));
}

#[test]
fn related_variables_end_up_side_by_side() {
    // In the file's order this takes 2^500 nodes.
    let pairs = (1..=500).flat_map(|x| [vec![-x, x + 500], vec![x, -x - 500]]);
    let bdd = parse(&Sample::new(1000, pairs).text()).diagram(&Options::new()).bdd;
    assert_eq!(bdd.node_count(), 1500);
}

#[test]
fn equivalent_variables_do_not_blow_up_on_the_way() {
    // In this order, the clauses of the last variable alone take 2^40 nodes.
    let tied = (2..=40).flat_map(|x| [vec![-x, x - 1], vec![x, 1 - x]]);
    let pairs = (1..=40).map(|x| vec![x, x + 40, 81]);
    let cnf = parse(&Sample::new(81, tied.chain(pairs)).text());
    let bdd = cnf.diagram(&Options::new().order(&Vec::from_iter(0..81))).bdd;
    assert_eq!(bdd.sat_count(81), (3_u64 << 40 | 1).into());
}

#[test]
fn a_tree_of_features_has_a_small_diagram() {
    let depth = 12;
    let features: Var = (1 << depth) - 1;
    let needs_parent = (2..=features.cast_signed()).map(|child| vec![-child, child / 2]);
    let cnf = parse(&Sample::new(features.cast_signed(), needs_parent).text());
    let bdd = cnf.diagram(&Options::new()).bdd;
    let expected = (1..depth).fold(BigUint::from(2_u8), |subtree, _| subtree.pow(2) + 1_u8);
    assert_eq!(bdd.sat_count(features), expected);
    assert!(bdd.node_count() <= depth * features as usize, "{}", bdd.node_count());
}
