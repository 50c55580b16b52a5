//! `#[memo(structural)]`.

use crate::fixtures::{Term, chain, doubled, live};
use crate::process::alone;
use crate::tallies::{entries, runs};
use hashcons_core::{Hc, dag, memo};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn halves(term: &Hc<Term>) -> Option<[&Hc<Term>; 2]> {
    if let Term::Pair(a, b) = term.get() { Some([a, b]) } else { None }
}

macro_rules! zip {
    ($name:ident, $($option:ident),*) => {
        #[memo($($option),*)]
        fn $name(a: &Hc<Term>, b: &Hc<Term>) -> u64 {
            let ([a0, a1], [b0, b1]) = match (a.get(), b.get()) {
                (Term::Leaf(a), Term::Leaf(b)) => return (a * b) as u64,
                _ => (halves(a).unwrap_or([a, a]), halves(b).unwrap_or([b, b])),
            };
            $name(a0, b0).wrapping_mul(3).wrapping_add($name(a1, b1))
        }
    };
}

zip!(zip_plain,);
zip!(zip, structural);
zip!(zip_both_ways, structural, commutative, per_call);

/// A term in which some nodes have one parent and some have many.
fn term() -> impl Strategy<Value = Vec<(usize, usize)>> {
    proptest::collection::vec((0..3_usize, 0..6_usize), 1..60)
}

fn build(steps: &[(usize, usize)], seed: usize) -> Hc<Term> {
    let mut nodes = Vec::from_iter((seed..seed + 6).map(Term::leaf));
    for (a, b) in steps {
        nodes.push(Term::pair(&nodes[nodes.len() - 1 - a], &nodes[nodes.len() - 1 - b]));
    }
    nodes.pop().unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn a_binary_operation_runs_at_most_once_for_each_pair_of_nodes(a in term(), b in term()) {
        let (a, b) = (build(&a, 1000), build(&b, 2000));
        let pairs = dag::nodes(&a).count() * dag::nodes(&b).count();
        let expected = zip_plain(&a, &b);
        for (name, zip) in [("zip", zip as fn(&_, &_) -> _), ("zip_both_ways", zip_both_ways)] {
            zip(&Term::leaf(0), &Term::leaf(0));
            let before = runs(name);
            prop_assert_eq!(zip(&a, &b), expected);
            prop_assert!(runs(name) - before <= pairs, "{} > {pairs}", runs(name) - before);
        }
    }
}

#[memo(structural)]
fn size(term: &Hc<Term>) -> u128 {
    match term.get() {
        Term::Leaf(_) => 1,
        Term::Wrap(inner) => size(inner) + 1,
        Term::Pair(a, b) => size(a) + size(b),
    }
}

#[test]
fn shared_nodes_get_entries_and_few_others_do() {
    alone(|| {
        assert_eq!((size(&doubled(100)), runs("size")), (1 << 100, 100));
        assert_eq!(size(&chain(100_000)), 100_001);
        assert!((100..4000).contains(&entries("size")), "{}", entries("size"));
        assert_eq!(live::<Term>(), 0);
    });
}

#[test]
fn many_results_go_with_the_outermost_call() {
    alone(|| {
        let shared = Vec::from_iter((0..10_000).map(Term::leaf).map(Term::wrap));
        let term = shared.iter().fold(Term::leaf(0), Term::pair);
        assert_eq!((size(&term), entries("size")), (20_001, 0));
    });
}

#[test]
fn a_growing_term_takes_linear_work() {
    alone(|| {
        (1..=200_000).fold(Term::leaf(0), |term, n| {
            assert_eq!(size(&term), n);
            assert!(n % 1000 != 0 || runs("size") < 20 * 200_000);
            Term::wrap(term)
        });
    });
}

#[test]
fn a_broken_promise_gives_the_right_result() {
    /// It asks for a child twice, and for nodes that it makes.
    #[memo(structural)]
    fn wayward(term: &Hc<Term>) -> usize {
        hashcons_core::collect();
        match term.get() {
            Term::Leaf(n @ 0..2) => *n,
            Term::Leaf(n) => wayward(&Term::leaf(n - 1)) + wayward(&Term::leaf(n - 2)),
            Term::Wrap(inner) | Term::Pair(inner, _) => wayward(inner) + wayward(inner),
        }
    }
    alone(|| assert_eq!(wayward(&Term::wrap(Term::wrap(Term::leaf(10)))), 4 * 55));
}
