//! `memo_fix` and `memo_fix2`.

use crate::fixtures::{Counter, Term, chain, doubled, elsewhere, leaves, live, panic_of};
use crate::process::alone;
use hashcons_core::{Hc, collect};
use std::cell::Cell;

/// The sum over the unfolded term, where each leaf counts `unit`.
fn weigher(unit: u128, runs: &Counter) -> impl Fn(&Hc<Term>) -> u128 {
    Term::memo_fix(move |weigh, term| {
        runs.bump();
        match term.get() {
            Term::Leaf(_) => unit,
            Term::Wrap(inner) => weigh(inner),
            Term::Pair(a, b) => u128::wrapping_add(weigh(a), weigh(b)),
        }
    })
}

#[test]
fn a_body_runs_once_a_node_whatever_is_collected() {
    alone(|| {
        let runs = Cell::new(0);
        let copy = Term::memo_fix(|copy, term| {
            runs.update(|runs| runs + 1);
            let Term::Pair(a, b) = term.get() else { return Term::leaf(1) };
            drop(copy(a));
            collect();
            Term::pair(copy(a), copy(b))
        });
        copy(&doubled(100));
        assert_eq!(runs.get(), 101);
    });
}

#[test]
fn results_are_reused_until_a_collection_drops_them() {
    alone(|| {
        let (runs, term) = (Counter::new(), doubled(100));
        let weigh = weigher(3, &runs);
        for round in 1..=2 {
            assert_eq!([weigh(&term), weigh(&term)], [3 << 100; 2]);
            assert_eq!(runs.get(), 101 * round);
            collect();
        }
    });
}

#[test]
fn functions_from_one_closure_have_a_table_each() {
    alone(|| {
        let (runs, term) = (Counter::new(), doubled(3));
        let (one, two) = (weigher(1, &runs), weigher(2, &runs));
        assert_eq!([one(&term), two(&term), one(&term)], [8, 16, 8]);
        drop((one, two));
        assert!((3..100).all(|unit| weigher(unit, &runs)(&term) == 8 * unit));
    });
}

#[test]
fn the_table_goes_with_the_function() {
    static DROPS: Counter = Counter::new();
    alone(|| {
        let witness = Term::memo_fix(|_, _| DROPS.witness());
        let terms = leaves(0..5);
        terms.iter().for_each(|term| drop(witness(term)));
        assert_eq!(DROPS.get(), 0);
        drop(witness);
        assert_eq!(DROPS.get(), 5);
    });
}

#[test]
fn a_function_that_is_kept_keeps_no_node_alive() {
    alone(|| {
        let wrap = Term::memo_fix(|_, term| Term::wrap(term));
        wrap(&chain(10));
        assert_eq!(live::<Term>(), 0);
        assert!(wrap(&chain(10)) == chain(11));
    });
}

#[test]
fn a_function_may_be_called_and_dropped_on_other_threads() {
    alone(|| {
        let wrap = Term::memo_fix(|_, term| Term::wrap(term));
        assert!(wrap(&chain(3)) == elsewhere(|| wrap(&chain(3))));
        elsewhere(|| drop(wrap));
        assert_eq!(live::<Term>(), 0);
    });
}

#[test]
fn depth_is_not_bounded_by_the_stack() {
    alone(|| assert_eq!(weigher(7, &Counter::new())(&chain(1_000_000)), 7));
}

#[test]
fn a_call_that_reenters_itself_panics_and_tells_where_it_was_written() {
    alone(|| {
        let endless = Term::memo_fix(|endless, term| -> u8 { endless(term) });
        let message = panic_of(|| endless(&Term::leaf(0)));
        assert!(message.contains("tells_where_it_was_written"), "{message}");
    });
}

#[test]
fn a_function_works_after_its_body_has_panicked() {
    alone(|| {
        let broken = Cell::new(true);
        let depth = Term::memo_fix(|depth, term| match term.get() {
            Term::Wrap(inner) => 1_usize + depth(inner),
            _ if broken.replace(false) => panic!("in a body"),
            _ => 0,
        });
        let term = chain(10);
        assert_eq!(panic_of(|| depth(&term)), "in a body");
        assert_eq!(depth(&term), 10);
    });
}

#[test]
fn memo_fix2_runs_once_for_each_ordered_pair() {
    alone(|| {
        let runs = Counter::new();
        let paths = Term::memo_fix2(|paths, a, b| {
            runs.bump();
            match (a.get(), b.get()) {
                (Term::Wrap(a1), Term::Wrap(b1)) => u64::wrapping_add(paths(a1, b), paths(a, b1)),
                _ => 1,
            }
        });
        // The paths through a grid: 40 choose 20. None reaches the corner of two leaves.
        assert_eq!(paths(&chain(20), &chain(20)), 137_846_528_820);
        assert_eq!(runs.get(), 21 * 21 - 1);
    });
}
