//! Counting models by eliminating variables on tables.

use std::cmp::Reverse;
use std::fmt;
use std::time::Duration;

use foldhash::HashMap;
use hashcons_core::{Hc, Limit};
use num_bigint::{BigInt, BigUint};

use super::clauses::{Literal, Occurrences, places, renamed, var_of};
use super::decimal::decimal;
use super::file::Cnf;
use super::formula::{Formula, Role};
use super::options::Options;
use super::order::{self, Paths};
use super::pace::attempt;
use super::product::{balanced, product};
use super::simplify::Settled;
use super::solve::{Goal, Plan, solve};
use super::table::{Number, Table, add, branches, constant, either, multiply, top};
use super::{sat, wide};
use crate::Var;

/// The most variables in a table that is always cheap.
const NARROW: usize = 14;
/// The most orders to choose from.
const TRIES: u64 = 500;
/// The time for finding hidden variables that the projection defines.
const TIME_TO_DEFINE: Duration = Duration::from_secs(2);

/// The exact number, or total weight, of a formula's models.
///
/// It displays as an integer in full, or if it is weighted as a decimal of up to 15 significant
/// digits, such as `0.82` or `-1.5e-4000`. Either is a JSON number.
#[derive(Clone, Debug)]
pub struct Count {
    numerator: BigInt,
    /// Present if the count is weighted.
    denominator: Option<BigUint>,
}

impl Count {
    /// The number of models, unless the count is weighted.
    pub fn integer(&self) -> Option<&BigUint> {
        self.denominator.is_none().then(|| self.numerator.magnitude())
    }
}

impl From<BigUint> for Count {
    fn from(models: BigUint) -> Count {
        Count { numerator: models.into(), denominator: None }
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.denominator {
            Some(denominator) => f.pad(&decimal(&self.numerator, denominator)),
            None => self.numerator.fmt(f),
        }
    }
}

impl Cnf {
    /// Counts the models over all declared variables, or over the projection if there is one, and
    /// with the weights if there are any.
    pub fn count(&self, options: &Options) -> Count {
        let order = options.complete(self.variables, || (0..self.variables).collect());
        let places = places(&order);
        // A weight that both literals share is a factor of every model's.
        let (even, uneven): (Vec<_>, Vec<_>) = (self.weights.iter().flatten())
            .map(|(&var, weights)| (places[var as usize], &weights.numerators))
            .partition(|(_, [low, high])| low == high);
        let counting = Counting { weights: uneven.into_iter().collect() };
        let mut formula = wide::split(Formula::new(self, &order, |var| match var {
            _ if !self.shows(var) => Role::Hidden,
            _ if counting.weights.contains_key(&places[var as usize]) => Role::Kept,
            _ => Role::Plain,
        }));
        if formula.roles.contains(&Role::Hidden) && !is_narrow(&formula) {
            // Running out of time keeps what was found.
            _ = attempt(Limit::new().time(TIME_TO_DEFINE), || sat::reveal_defined(&mut formula));
        }
        let shared = product(even.into_iter().map(|(_, [weight, _])| weight.clone()));
        let denominator = self.weights.as_ref().map(|weights| {
            product(weights.values().map(|weights| weights.denominator.clone())).into_parts().1
        });
        Count { numerator: shared * solve(&counting, &formula, options), denominator }
    }
}

fn is_narrow(formula: &Formula) -> bool {
    order::min_fill(formula, Paths::Halve, NARROW).is_complete
}

struct Counting<'a> {
    /// Of the variables that are [`Role::Kept`], for false and for true.
    weights: HashMap<Var, &'a [BigInt; 2]>,
}

impl Goal for Counting<'_> {
    type Value = BigInt;

    const MAX_NODES: usize = 1 << 22;

    fn zero(&self) -> BigInt {
        BigInt::ZERO
    }

    fn sum(&self, a: BigInt, b: BigInt) -> BigInt {
        a + b
    }

    fn product(&self, settled: &Settled, mut factors: Vec<BigInt>) -> BigInt {
        let weight = |&l: &Literal| Some(self.weights.get(&var_of(l))?[usize::from(l > 0)].clone());
        factors.extend(settled.fixed.iter().filter_map(weight));
        let mut doublings = 0_usize;
        for var in &settled.free {
            match self.weights.get(var) {
                Some([low, high]) => factors.push(low + high),
                None => doublings += 1,
            }
        }
        product(factors) << doublings
    }

    fn plan(&self, part: &Formula) -> Plan {
        let elimination = order::min_fill(part, Paths::Halve, NARROW);
        match elimination.order.last() {
            Some(&busiest) if !elimination.is_complete => Plan::Branch(busiest),
            _ => Plan::Eliminate(elimination.order),
        }
    }

    fn orders(&self, part: &Formula) -> Vec<Vec<Var>> {
        vec![order::best_of(part, TRIES).order, order::as_numbered(part)]
    }

    fn eliminate(&self, part: &Formula, order: &[Var], report: &dyn Fn(usize)) -> BigInt {
        let shown = part.vars().filter(|&var| !part.is_hidden(var)).count();
        if shown < 64 && !part.roles.contains(&Role::Kept) {
            return sum_out::<u64>(part, order, |_| None, report).into();
        }
        let weights = |var| self.weights.get(&part.names[var as usize]).copied();
        sum_out(part, order, weights, report)
    }
}

/// Bucket elimination. The variable at place `n` of the order is the tables' variable `n`, so each
/// table waits in the bucket of its root.
fn sum_out<'a, N: Number>(
    part: &Formula,
    order: &[Var],
    weights: impl Fn(Var) -> Option<&'a [N; 2]>,
    report: &dyn Fn(usize),
) -> N {
    let (zero, one) = (Table::<N>::zero(), Table::one());
    let places = places(order);
    let clauses = part.clauses.map(|literal| renamed(literal, &places)).tidy();
    let occurrences = Occurrences::new(&clauses, order.len());
    let table_of = |clause: &[Literal]| {
        clause.iter().rfold(zero.clone(), |rest, &literal| match literal {
            1.. => Table::node(var_of(literal), rest, &one),
            _ => Table::node(var_of(literal), &one, rest),
        })
    };
    let multiply_all = |mut tables: Vec<Hc<Table<N>>>| {
        tables.sort_by_key(|table| Reverse(top(table)));
        balanced(tables, multiply).unwrap_or_else(|| one.clone())
    };

    // The last bucket is for constants.
    let mut buckets = vec![Vec::new(); order.len() + 1];
    for (place, &var) in (0..).zip(order) {
        report(place as usize);
        let own = occurrences.of_var(place).map(|index| clauses.get(index));
        let own: Vec<_> = own.filter(|clause| var_of(clause[0]) == place).map(table_of).collect();
        let waiting = std::mem::take(&mut buckets[place as usize]);
        let [low, high] = [0, 1].map(|side| {
            let on_side = |table| branches(table, place)[side].clone();
            let mut factors: Vec<_> = own.iter().map(on_side).collect();
            factors.extend(weights(var).map(|weights| Table::leaf(weights[side].clone())));
            let factors = waiting.iter().map(on_side).chain([multiply_all(factors)]);
            multiply_all(factors.collect())
        });
        let table = if part.is_hidden(var) { either(&low, &high) } else { add(&low, &high) };
        if table == zero {
            return N::zero();
        }
        buckets[order.len().min(top(&table) as usize)].push(table);
    }
    constant(&multiply_all(buckets.pop().unwrap_or_default())).expect("no variable is left")
}
