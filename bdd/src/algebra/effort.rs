//! Tests of how often the bodies of the operations run.

use foldhash::HashSet;
use hashcons_core::{collect, memo, memo_stats};

use crate::Tree::{False, Node, True};
use crate::tree::split;
use crate::{Bdd, Var};

/// The result of `work`, and how often it runs the body of each of these functions.
fn tally<const N: usize>(names: [&str; N], work: impl FnOnce() -> Bdd) -> (Bdd, [usize; N]) {
    let runs = |name| memo_stats().iter().filter(|f| f.name == name).map(|f| f.runs).sum();
    let (before, result): ([usize; N], _) = (names.map(runs), work());
    (result, std::array::from_fn(|index| runs(names[index]) - before[index]))
}

/// The same, with no earlier result to draw on.
fn afresh<const N: usize>(names: [&str; N], work: impl FnOnce() -> Bdd) -> (Bdd, [usize; N]) {
    collect();
    tally(names, work)
}

const CELLS: Var = 14;

fn now() -> impl DoubleEndedIterator<Item = Var> {
    (0..CELLS).map(|cell| 2 * cell)
}

fn scattered(states: u32) -> Bdd {
    let state = |bits: u32| Bdd::cube(now().map(|var| (var, bits >> (var / 2) & 1 == 1)));
    Bdd::any((0..states).map(|i| state(i.pow(2).wrapping_mul(0x9e37_79b9) >> 16)))
}

/// Scattered states of a ring of cells, and its step under rule 30. Cell i is variable 2i, then 2i + 1.
fn automaton() -> (Bdd, Bdd) {
    let cell = |i| Bdd::var(2 * (i % CELLS));
    let rule = |i| Bdd::var(2 * i + 1).iff(&(cell(i + CELLS - 1) ^ (cell(i) | cell(i + 1))));
    (scattered(2000), Bdd::all((0..CELLS).map(rule)))
}

/// The pairs of different decision nodes, in either order, that some assignment leads to.
fn pairs_that_meet(a: &Bdd, b: &Bdd) -> usize {
    let (mut seen, mut due) = (HashSet::default(), vec![(a, b)]);
    while let Some((a, b)) = due.pop() {
        let is_base_case = a == b || a.top_var().is_none() || b.top_var().is_none();
        if !is_base_case && !seen.contains(&(b, a)) && seen.insert((a, b)) {
            let (_, [a0, a1], [b0, b1]) = split(a, b);
            due.extend([(a0, b0), (a1, b1)]);
        }
    }
    seen.len()
}

#[test]
fn a_connective_runs_once_for_each_pair_of_nodes_that_meet() {
    // Nearly all nodes of the first pair are shared, and many of the others have one parent.
    let counters = (Bdd::exactly(8, (0..90).step_by(2)), Bdd::at_least(9, (0..90).step_by(3)));
    let (states, step) = automaton();
    let shifted = scattered(100).rename(now().map(|var| (var, var + 1)));
    type Connective = fn(&Bdd, &Bdd) -> Bdd;
    let connectives: [(_, Connective); 4] =
        [("and", Bdd::and), ("or", Bdd::or), ("xor", Bdd::xor), ("iff", Bdd::iff)];
    for (a, b) in [(&counters.0, &counters.1), (&states, &step), (&states, &shifted)] {
        let pairs = pairs_that_meet(a, b);
        assert!((1000..=a.node_count() * b.node_count()).contains(&pairs), "{pairs}");
        for (name, connective) in connectives {
            let (_, [runs]) = afresh([name], || connective(a, b));
            // `xor` and `iff` also run for a node and a constant, which they negate.
            let negates = matches!(name, "xor" | "iff");
            let most = pairs + if negates { a.node_count() + b.node_count() } else { 0 };
            assert!((pairs..=most).contains(&runs), "{name}: {runs} runs for {pairs} pairs");
        }
    }
}

#[test]
fn quantifiers_visit_each_node_or_pair_at_most_once() {
    let (states, step) = automaton();
    let both = &states & &step;
    let (_, [visits]) = afresh(["exists"], || both.exists(now()));
    assert!((1..=both.node_count()).contains(&visits), "{visits}");
    let (_, [visits]) = afresh(["forall"], || step.forall([2 * CELLS - 2]));
    assert!((1..=step.node_count()).contains(&visits), "{visits}");
    let (_, [visits]) = afresh(["and_exists"], || states.and_exists(&step, now()));
    let with_true = states.node_count() + step.node_count();
    assert!((1..=pairs_that_meet(&states, &step) + with_true).contains(&visits), "{visits}");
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
    let (both, [pairs]) = afresh(["and"], || &states & &step);
    let (image, [forgetful]) = afresh(["forgetful_or"], || forgetful_exists(&both));
    let (by_steps, [visits, nested]) = afresh(["exists", "or"], || both.exists(now()));
    let (at_once, product) =
        afresh(["and", "and_exists", "exists", "or"], || states.and_exists(&step, now()));
    println!("and {pairs}; exists {visits}, with nested or {nested}, or unshared {forgetful}");
    println!("and, and_exists, exists and or within and_exists: {product:?}");
    assert!(by_steps == image && at_once == image);
    assert!(nested < forgetful && product.iter().sum::<usize>() < pairs + visits + nested);
}

#[test]
fn within_a_memoized_call_equal_sets_share_results_even_across_a_collection() {
    let (states, step) = automaton();
    let names = ["and_exists", "or"];
    let twice = Bdd::memo_fix(|_, states| {
        let (_, first) = tally(names, || states.and_exists(&step, now()));
        (first, afresh(names, || step.and_exists(states, now().rev().chain([0]))).1)
    });
    collect();
    assert!(matches!(twice(&states), ([(1..), (1..)], [0, 0])));
}
