//! The methods that only hard formulas reach, run on easy ones and compared with elimination.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use num_bigint::BigInt;
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::budget::{Budget, spend};
use super::clauses::{literal, var_of};
use super::count::Counting;
use super::diagram::Building;
use super::formula::{Formula, Role};
use super::models::Models;
use super::options::Options;
use super::sample::Sampling;
use super::simplify::Settled;
use super::solve::{Goal, Plan, solve};
use super::{order, sat};
use crate::Var;

/// The same goal, reached by conditioning alone.
struct Searching<'a, G>(&'a G);

impl<G: Goal> Goal for Searching<'_, G> {
    type Value = G::Value;

    const MAX_NODES: usize = 0;

    fn zero(&self) -> G::Value {
        self.0.zero()
    }

    fn is_zero(&self, value: &G::Value) -> bool {
        self.0.is_zero(value)
    }

    fn sum(&self, a: G::Value, b: G::Value) -> G::Value {
        self.0.sum(a, b)
    }

    fn product(&self, settled: &Settled, parts: Vec<G::Value>) -> G::Value {
        self.0.product(settled, parts)
    }

    fn plan(&self, part: &Formula) -> Plan {
        Plan::Branch(part.vars().find(|&var| !part.is_hidden(var)).unwrap_or(0))
    }

    fn orders(&self, _: &Formula, _: Budget) -> Vec<Vec<Var>> {
        Vec::new()
    }

    fn eliminate(&self, _: &Formula, _: &[Var], _: &dyn Fn(usize)) -> G::Value {
        unreachable!("no order is offered")
    }
}

/// Variables below `plain` are kept. Some last ones are hidden, but none that has weights.
fn formulas(plain: Var) -> impl Iterator<Item = Formula> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    (0..300).map(move |_| {
        let mut below = |bound: u32| rng.next_u32() % bound;
        let (variables, shown) = (12, 3 + below(13));
        let role = |var| match var {
            _ if var >= shown => Role::Hidden,
            _ if var >= plain => Role::Plain,
            _ => Role::Kept,
        };
        let (names, roles) = (0..variables).map(|var| (var, role(var))).unzip();
        let mut formula = Formula { names, roles, ..Formula::default() };
        for _ in 0..5 + below(40) {
            let width = 2 + below(4).min(1);
            formula.clauses.push((0..width).map(|_| literal(below(variables), below(2) == 0)));
        }
        formula
    })
}

fn weighing() -> Counting<BigInt> {
    let weights = [[2, 3], [0, 5], [7, 1]].map(|sides| sides.map(BigInt::from));
    Counting { weights: (0..).zip(weights).collect() }
}

#[test]
fn conditioning_counts_like_elimination() {
    let (goal, options) = (weighing(), Options::new());
    for formula in formulas(3) {
        let expected = solve(&goal, &formula, &options);
        assert_eq!(solve(&Searching(&goal), &formula, &options), expected, "{formula:?}");
    }
}

#[test]
fn conditioning_builds_the_same_diagram() {
    for formula in formulas(Var::MAX) {
        let expected = solve(&Building, &formula, &Options::new());
        assert!(solve(&Searching(&Building), &formula, &Options::new()) == expected, "{formula:?}");
    }
}

#[test]
fn every_order_gives_the_same_count() {
    let goal = weighing();
    for formula in formulas(3) {
        let shaken = order::best_within(&formula, Budget::Steps(1000));
        for order in [shaken, order::as_numbered(&formula)] {
            let count = goal.eliminate(&formula, &order, &|_| {});
            assert_eq!(count, solve(&goal, &formula, &Options::new()), "{formula:?}");
        }
    }
}

#[test]
fn revealing_defined_variables_keeps_the_count() {
    let count = |formula: &Formula| solve(&weighing(), formula, &Options::new());
    let mut changed = 0;
    for formula in formulas(3) {
        let mut revealed = formula.clone();
        sat::reveal_defined(&mut revealed);
        assert_eq!(count(&revealed), count(&formula), "{formula:?}");
        changed += usize::from(revealed != formula && count(&formula) > BigInt::ZERO);
    }
    assert!(changed > 20, "{changed}");
}

/// Every model of the formula comes up, nothing else does, and none is favoured.
fn assert_uniform(formula: &Formula, models: Option<Arc<Models>>, rng: &mut ChaCha8Rng) {
    const EACH: usize = 60;
    /// With more models, it is only checked that their count is right and that each draw is one.
    const MOST: usize = 128;
    let shown = |values: &[bool]| -> Vec<bool> {
        formula.vars().filter(|&var| !formula.is_hidden(var)).map(|v| values[v as usize]).collect()
    };
    let holds = |values: &Vec<bool>| {
        formula.clauses.iter().all(|c| c.iter().any(|&l| values[var_of(l) as usize] == (l > 0)))
    };
    let all =
        (0..1 << formula.len()).map(|bits| formula.vars().map(|v| bits >> v & 1 == 1).collect());
    let mut tally: BTreeMap<_, usize> =
        all.filter(holds).map(|values| (shown(&values), 0)).collect();
    let Some(models) = models else { return assert!(tally.is_empty(), "{formula:?}") };
    assert_eq!(models.count, tally.len().into(), "{formula:?}");
    let is_small = tally.len() <= MOST;
    for _ in 0..if is_small { EACH * tally.len() } else { MOST } {
        let drawn = shown(&models.draw(formula.len(), &mut || rng.next_u32()));
        *tally.get_mut(&drawn).unwrap_or_else(|| panic!("{drawn:?} for {formula:?}")) += 1;
    }
    if !is_small {
        return;
    }
    let squares = tally.values().map(|&seen| seen.abs_diff(EACH).pow(2)).sum::<usize>();
    let (chi_squared, freedom) = (squares as f64 / EACH as f64, tally.len() as f64 - 1.0);
    // A fair sampler passes this less than once in a million times (Laurent and Massart).
    let bound = freedom + 2.0 * (14.0 * freedom).sqrt() + 28.0;
    assert!(chi_squared < bound && !tally.values().any(|&n| n == 0), "{chi_squared}: {formula:?}");
}

#[test]
fn every_method_samples_uniformly() {
    let (goal, options, rng) =
        (Sampling::default(), Options::new(), &mut ChaCha8Rng::seed_from_u64(2));
    for formula in formulas(0).take(100) {
        assert_uniform(&formula, solve(&goal, &formula, &options), rng);
        assert_uniform(&formula, solve(&Searching(&goal), &formula, &options), rng);
        let shaken = order::best_within(&formula, Budget::Steps(1000));
        for order in [shaken, order::as_numbered(&formula)] {
            let tried = goal.try_order(&formula, &order, (1 << 24, Duration::ZERO), &|_| {});
            assert_uniform(&formula, tried.unwrap(), rng);
        }
        let mut revealed = formula.clone();
        sat::reveal_defined(&mut revealed);
        assert_uniform(&formula, solve(&Searching(&goal), &revealed, &options), rng);
    }
}

#[test]
fn a_budget_of_steps_runs_out_at_the_same_step_and_leaves_nothing_behind() {
    let mut done = 0;
    let work = || {
        for _ in 0..100 {
            spend(3);
            done += 1;
        }
    };
    assert_eq!((Budget::Steps(31).attempt(work), done), (None, 10));
    assert_eq!(Budget::Steps(3).attempt(|| spend(3)), Some(()));
    spend(usize::MAX);
}
