//! How long results are kept, and what they keep alive.

use crate::fixtures::{
    Counter, OnDrop, Term, chain, elsewhere, in_one_call, leaves, live, panic_of, while_paused,
};
use crate::process::alone;
use hashcons_core::{Hc, collect, memo, stats};
use std::sync::Arc;

static RUNS: Counter = Counter::new();
static DROPS: Counter = Counter::new();

#[memo]
fn wrapped(term: &Hc<Term>) -> Hc<Term> {
    RUNS.bump();
    Term::wrap(term)
}

#[test]
fn results_are_reused_until_a_collection_drops_them() {
    alone(|| {
        let term = Term::leaf(0);
        for round in 1..=3 {
            (0..10).for_each(|_| drop(wrapped(&term)));
            assert_eq!(RUNS.get(), round);
            assert_eq!(live::<Term>(), 1);
        }
    });
}

#[memo(per_call)]
fn fleeting(depth: usize, panics: bool) -> Arc<OnDrop> {
    RUNS.bump();
    if depth > 0 {
        drop([fleeting(depth - 1, false), fleeting(depth - 1, false)]);
    }
    assert!(!panics, "in a body");
    DROPS.witness()
}

#[test]
fn per_call_forgets_as_soon_as_its_own_outermost_call_returns() {
    alone(|| {
        let call = |round: usize| {
            fleeting(9, false);
            assert_eq!((RUNS.get(), DROPS.get()), (10 * round, 10 * round));
        };
        (1..=2).for_each(call);
        in_one_call(|| (3..=4).for_each(call));
    });
}

#[test]
fn per_call_forgets_after_a_panic_too() {
    alone(|| {
        panic_of(|| fleeting(9, true));
        assert_eq!((RUNS.get(), DROPS.get()), (10, 9));
    });
}

#[test]
fn a_result_that_is_or_contains_its_argument_keeps_nothing_alive() {
    #[memo]
    fn identity(term: &Hc<Term>) -> Hc<Term> {
        term.clone()
    }
    #[memo]
    fn boxed(term: Hc<Term>) -> Arc<Vec<Hc<Term>>> {
        Arc::new(vec![term])
    }
    alone(|| {
        let term = chain(10);
        drop((identity(&term), wrapped(&term), boxed(term)));
        assert_eq!(live::<Term>(), 0);
    });
}

#[test]
fn handles_inside_plain_arguments_are_not_kept_alive() {
    #[memo]
    fn count(terms: &[Hc<Term>], other: Option<Hc<Term>>) -> usize {
        terms.len() + other.iter().len()
    }
    alone(|| {
        assert_eq!(count(&leaves(0..5), Some(chain(10))), 6);
        assert_eq!(live::<Term>(), 0);
    });
}

#[test]
fn one_collect_frees_a_chain_of_results_that_are_each_others_arguments() {
    alone(|| {
        in_one_call(|| drop((0..100_000).fold(Term::leaf(0), |term, _| wrapped(&term))));
        assert_eq!(live::<Term>(), 0);
    });
}

#[test]
fn a_call_that_saw_a_collection_keeps_nothing_past_the_next() {
    alone(|| {
        in_one_call(|| {
            let term = Term::leaf(0);
            wrapped(&term);
            collect();
        });
        assert_eq!(live::<Term>(), 0);
    });
}

#[test]
fn a_running_call_lets_go_of_results_whose_arguments_are_gone() {
    #[memo]
    fn successor(term: &Hc<Term>) -> Hc<Term> {
        let Term::Leaf(key) = term.get() else { unreachable!() };
        Term::leaf(key + 1)
    }
    alone(|| {
        in_one_call(|| {
            let mut term = Term::leaf(0);
            for _ in 0..20 {
                (0..100_000).for_each(|_| term = successor(&term));
                assert!(stats::<Term>().nodes < 1_000_000, "{} nodes", stats::<Term>().nodes);
            }
        });
    });
}

#[test]
fn collect_frees_the_results_of_an_idle_thread() {
    alone(|| {
        let work = |pause: fn()| {
            wrapped(&chain(10));
            pause();
            assert!(wrapped(&chain(10)) == chain(11));
        };
        while_paused(work, || assert_eq!(live::<Term>(), 0));
    });
}

#[test]
fn collect_frees_the_results_of_a_thread_that_is_gone() {
    alone(|| {
        elsewhere(|| drop(wrapped(&chain(10))));
        assert_eq!(live::<Term>(), 0);
    });
}

#[test]
fn collect_neither_waits_for_a_running_call_nor_takes_its_results() {
    alone(|| {
        let work = |pause: fn()| {
            in_one_call(|| {
                let term = Term::leaf(0);
                wrapped(&term);
                drop(chain(10));
                pause();
                wrapped(&term);
            });
        };
        while_paused(work, || assert_eq!(live::<Term>(), 2));
        assert_eq!((RUNS.get(), live::<Term>()), (1, 0));
    });
}
