//! Summing out variables, one at a time, on tables.

use std::cmp::Reverse;

use hashcons_core::Hc;

use super::clauses::{Literal, Occurrences, places, renamed, var_of};
use super::formula::Formula;
use super::table::{Number, Table, add, branches, constant, either, multiply, top};
use crate::Var;
use crate::balanced::balanced;

/// Bucket elimination. The variable at place `n` of the order is the tables' variable `n`, so each
/// table waits in the bucket of its root.
pub(super) fn sum_out<'a, N: Number>(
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
        balanced(tables, |a, b| multiply(&a, &b)).unwrap_or_else(|| one.clone())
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
