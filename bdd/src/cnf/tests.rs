//! The methods that only hard formulas reach, run on easy ones and compared with elimination.

use std::time::Duration;

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::clauses::literal;
use super::count::Counting;
use super::diagram::Building;
use super::formula::{Formula, Role};
use super::options::Options;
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

    fn sum(&self, a: G::Value, b: G::Value) -> G::Value {
        self.0.sum(a, b)
    }

    fn product(&self, settled: &Settled, parts: Vec<G::Value>) -> G::Value {
        self.0.product(settled, parts)
    }

    fn plan(&self, part: &Formula) -> Plan {
        Plan::Branch(part.vars().find(|&var| !part.is_hidden(var)).unwrap_or(0))
    }

    fn orders(&self, _: &Formula, _: Duration) -> Vec<Vec<Var>> {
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

fn weighing() -> Counting<u64> {
    Counting { weights: [(0, [2, 3]), (1, [0, 5]), (2, [7, 1])].into_iter().collect() }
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
        let shaken = order::best_within(&formula, Duration::from_micros(200));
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
        changed += usize::from(revealed != formula && count(&formula) > 0);
    }
    assert!(changed > 20, "{changed}");
}
