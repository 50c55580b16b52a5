//! Cubes, models, cheapest models and sums of products.

use bdd::{Bdd, Var};
use proptest::prelude::*;

use crate::oracle::*;

fn columns(vars: Vars, cube: Vec<(Var, bool)>) -> Vec<(Var, bool)> {
    assert!(cube.is_sorted_by(|a, b| a.0 < b.0));
    cube.iter().map(|(var, value)| (vars.binary_search(var).unwrap() as Var, *value)).collect()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn cubes_partition_the_true_rows(vars in layouts(), a in tables()) {
        let (f, mut covered) = (diagram_over(vars, a), 0);
        for rows in f.cubes().map(|cube| product(&columns(vars, cube))) {
            prop_assert_eq!(covered & rows, 0);
            covered |= rows;
        }
        prop_assert_eq!(covered, a);
    }

    #[test]
    fn one_assignment_satisfies_whatever_the_other_variables_are(vars in layouts(), a in tables()) {
        let rows = diagram_over(vars, a).sat_one().map(|cube| product(&columns(vars, cube)));
        prop_assert_eq!(rows.map(|rows| rows & !a), (a != 0).then_some(0));
    }

    #[test]
    fn models_are_the_true_rows_in_ascending_order(a in tables(), n in 6..8_u32) {
        prop_assert_eq!(Vec::from_iter(diagram(a).models(n)), models(a, n));
    }

    #[test]
    fn the_cheapest_model_is_the_first_that_costs_least(
        a in tables(), costs in prop::array::uniform7(-3..6_i32),
    ) {
        let price = |model: &[bool]| (0..7).filter(|&i| model[i]).map(|i| costs[i]).sum::<i32>();
        let best = models(a, 7).into_iter().map(|model| (price(&model), model)).min();
        prop_assert_eq!(&diagram(a).cheapest(7, |var| costs[var as usize]), &best);
        let halved = diagram(a).cheapest(7, |var| f64::from(costs[var as usize]) / 2.0);
        prop_assert_eq!(halved, best.map(|(cost, model)| (f64::from(cost) / 2.0, model)));
    }

    #[test]
    fn a_sum_of_products_has_no_product_and_no_literal_to_spare(vars in layouts(), a in tables()) {
        let products = diagram_over(vars, a).sum_of_products().map(|cube| columns(vars, cube));
        let products = Vec::from_iter(products);
        let sum = |cubes: &[Vec<_>]| cubes.iter().fold(0, |sum, cube| sum | product(cube));
        prop_assert_eq!(sum(&products), a);
        for (i, cube) in products.iter().enumerate() {
            prop_assert_ne!(sum(&products[..i]) | sum(&products[i + 1..]), a);
            for j in 0..cube.len() {
                prop_assert_ne!(product(&cube[..j]) & product(&cube[j + 1..]) & !a, 0);
            }
        }
    }
}

#[test]
fn iterators_are_lazy_and_outlive_their_function() {
    let parity = (0..200).rfold(Bdd::constant(false), |f, var| Bdd::var(var) ^ f);
    let (cubes, models, products) = (parity.cubes(), parity.models(200), parity.sum_of_products());
    drop(parity);
    assert_eq!(cubes.chain(products).take(9).filter(|cube| cube.len() == 200).count(), 9);
    assert_eq!(models.take(9).filter(|m| m.iter().fold(false, |a, b| a ^ b)).count(), 9);
}

#[test]
fn over_no_variables_true_has_one_model_and_false_none() {
    assert_eq!(Vec::from_iter(Bdd::constant(true).models(0)), [[false; 0]]);
    assert_eq!(Bdd::constant(false).models(0).count(), 0);
    assert_eq!(Bdd::constant(false).models(u32::MAX).count(), 0);
}

#[test]
fn costs_may_be_unsigned() {
    let cheapest = (Bdd::var(0) | Bdd::var(1)).cheapest(3, |var| [7_u8, 4, 1][var as usize]);
    assert_eq!(cheapest, Some((4, vec![false, true, false])));
}

#[test]
fn whatever_returns_models_refuses_too_few_variables() {
    let calls: [fn(Bdd); 3] =
        [|f| _ = f.models(2), |f| _ = f.sampler(2), |f| _ = f.cheapest(2, |_| 1)];
    for call in calls {
        let panic = std::panic::catch_unwind(|| call(Bdd::var(2))).unwrap_err();
        assert!(panic.downcast_ref::<String>().unwrap().contains("uses variable 2"));
    }
}
