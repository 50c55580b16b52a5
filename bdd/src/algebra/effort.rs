//! Tests of how often the bodies of the operations run.

use std::cell::Cell;
use std::thread::LocalKey;

use hashcons_core::{collect, memo};

use crate::Tree::{False, Node, True};
use crate::tree::split;
use crate::{Bdd, Var};

thread_local! {
    /// Runs of a binary operation's body that get past its base cases.
    pub static SPLITS: Cell<usize> = const { Cell::new(0) };
    /// The same for a quantifier's.
    pub static VISITS: Cell<usize> = const { Cell::new(0) };
}

pub fn note(counter: &'static LocalKey<Cell<usize>>) {
    counter.set(counter.get() + 1);
}

/// The result of `work`, its splits and its visits.
fn tally(work: impl FnOnce() -> Bdd) -> (Bdd, usize, usize) {
    SPLITS.set(0);
    VISITS.set(0);
    (work(), SPLITS.get(), VISITS.get())
}

/// The same, with no earlier result to draw on.
fn afresh(work: impl FnOnce() -> Bdd) -> (Bdd, usize, usize) {
    collect();
    tally(work)
}

const CELLS: Var = 14;

fn now() -> impl DoubleEndedIterator<Item = Var> {
    (0..CELLS).map(|cell| 2 * cell)
}

/// Scattered states of a ring of cells, and its step under rule 30. Cell i is variable 2i, then 2i + 1.
fn automaton() -> (Bdd, Bdd) {
    let cell = |i| Bdd::var(2 * (i % CELLS));
    let rule = |i| Bdd::var(2 * i + 1).iff(&(cell(i + CELLS - 1) ^ (cell(i) | cell(i + 1))));
    let state = |bits: u32| Bdd::cube(now().map(|var| (var, bits >> (var / 2) & 1 == 1)));
    let states = Bdd::any((0..2000_u32).map(|i| state(i.pow(2).wrapping_mul(0x9e37_79b9) >> 16)));
    (states, Bdd::all((0..CELLS).map(rule)))
}

#[test]
fn and_runs_at_most_once_for_each_pair_of_nodes() {
    let (a, b) = (Bdd::exactly(8, (0..90).step_by(2)), Bdd::at_least(9, (0..90).step_by(3)));
    let (both, splits, _) = afresh(|| &a & &b);
    let (a, b, both) = (a.node_count(), b.node_count(), both.node_count());
    assert!((both - a - b..=a * b).contains(&splits), "{splits}");
}

#[test]
fn quantifiers_visit_each_node_or_pair_at_most_once() {
    let (states, step) = automaton();
    let both = &states & &step;
    assert!((1..=both.node_count()).contains(&afresh(|| both.exists(now())).2));
    assert!((1..=step.node_count()).contains(&afresh(|| step.forall([2 * CELLS - 2])).2));
    let visits = afresh(|| states.and_exists(&step, now())).2;
    assert!((1..=states.node_count() * step.node_count()).contains(&visits));
}

/// An `or` that shares nothing between one call and the next.
#[memo(per_call, commutative)]
fn forgetful_or(a: &Bdd, b: &Bdd) -> Bdd {
    match (a.get(), b.get()) {
        (True, _) | (_, False) => a.clone(),
        (False, _) | (_, True) => b.clone(),
        _ if a == b => a.clone(),
        _ => {
            let (var, [a0, a1], [b0, b1]) = split(a, b);
            Bdd::node(var, forgetful_or(a0, b0), forgetful_or(a1, b1))
        }
    }
}

#[test]
fn the_disjunctions_inside_a_quantifier_share_their_results() {
    let (states, step) = automaton();
    let forgetful_exists = Bdd::memo_fix(|exists, f| match f.get() {
        Node { var, low, high } if var % 2 == 0 => forgetful_or(&exists(low), &exists(high)),
        Node { var, low, high } => Bdd::node(*var, exists(low), exists(high)),
        _ => f.clone(),
    });
    let (both, pairs, _) = afresh(|| &states & &step);
    let (image, forgetful, _) = afresh(|| forgetful_exists(&both));
    let (by_steps, nested, visits) = afresh(|| both.exists(now()));
    let (at_once, product, _) = afresh(|| states.and_exists(&step, now()));
    println!("and {pairs}; exists {visits}, with nested or {nested}, or unshared {forgetful}");
    println!("and_exists {product}, nested calls included");
    assert!(by_steps == image && at_once == image);
    assert!(nested < forgetful && product < pairs + visits + nested);
}

#[test]
fn within_a_memoized_call_equal_sets_share_results_even_across_a_collection() {
    let (states, step) = automaton();
    let twice = Bdd::memo_fix(|_, states| {
        let first = tally(|| states.and_exists(&step, now())).1;
        let (_, splits, visits) = afresh(|| step.and_exists(states, now().rev().chain([0])));
        (first, splits + visits)
    });
    collect();
    assert!(matches!(twice(&states), (1.., 0)));
}
