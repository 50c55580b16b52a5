//! Garbage, and the work of collecting it, stay in proportion in awkward programs.

use crate::fixtures::{Counter, Term, churn, elsewhere, guard, in_one_call, leaves, live};
use crate::process::alone;
use hashcons_core::{Hc, Limit, collect, memo, stats};

fn successor(term: &Hc<Term>) -> Hc<Term> {
    let Term::Leaf(n) = term.get() else { unreachable!() };
    Term::leaf(n + 1)
}

#[memo]
fn ping(term: &Hc<Term>) -> Hc<Term> {
    successor(term)
}

#[memo]
fn pong(term: &Hc<Term>) -> Hc<Term> {
    successor(term)
}

/// Each result is the next argument, of the other function.
fn rally(rounds: usize) -> Hc<Term> {
    (0..rounds).fold(Term::leaf(0), |term, _| pong(&ping(&term)))
}

#[test]
fn a_chain_of_results_through_two_functions_goes_within_the_call() {
    alone(|| {
        in_one_call(|| {
            let _last = rally(400_000);
            assert!(stats::<Term>().nodes < 300_000);
            assert_eq!(live::<Term>(), 1);
        });
    });
}

#[test]
fn a_chain_of_results_through_two_functions_does_not_use_up_a_limit() {
    alone(|| in_one_call(|| assert!(Limit::new().nodes(5000).run(|| rally(50_000)).is_ok())));
}

#[test]
fn a_chain_of_results_goes_when_only_other_threads_collect() {
    alone(|| {
        in_one_call(|| {
            let mut term = Term::leaf(0);
            for _ in 0..20 {
                term = (0..10_000).fold(term, |term, _| ping(&term));
                elsewhere(collect);
            }
            assert!(stats::<Term>().nodes < 60_000, "{:?}", stats::<Term>());
        });
    });
}

#[test]
fn a_temporary_that_each_destructor_makes_again_has_one_entry() {
    alone(|| {
        let make = || {
            drop(Term::leaf(0));
            assert_eq!(stats::<Term>().nodes, 1);
        };
        (0..1000).for_each(|key| drop(guard(key, make)));
        assert_eq!(live::<Term>(), 0);
    });
}

#[test]
fn nodes_of_ended_threads_do_not_use_up_a_later_limit() {
    alone(|| {
        let _kept = Vec::from_iter((1..9).map(|t| elsewhere(|| leaves(t * 1000..(t + 1) * 1000))));
        assert!(Limit::new().nodes(2000).run(|| drop(leaves(0..1000))).is_ok());
    });
}

#[test]
fn a_small_limit_does_not_sweep_a_large_table_again_and_again() {
    static DROPS: Counter = Counter::new();
    let temporaries = |keys: std::ops::Range<usize>| keys.for_each(|key| drop(Term::leaf(key)));
    alone(|| {
        let old = guard(0, || _ = DROPS.bump());
        // The thread moves on to another page.
        let _newer = Vec::from_iter((1..5000).map(|key| guard(key, || ())));
        let _kept = leaves(0..300_000);
        collect();
        let outcome = Limit::new().nodes(1000).run(|| {
            temporaries(300_000..305_000);
            drop(old);
            temporaries(305_000..355_000);
        });
        assert_eq!((outcome, DROPS.get()), (Ok(()), 0));
        churn();
        assert_eq!(DROPS.get(), 1);
    });
}
