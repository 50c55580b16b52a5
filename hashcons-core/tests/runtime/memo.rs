//! How often a body runs, and what it may do.

use crate::fixtures::{
    Counter, Term, chain, churn, doubled, elsewhere, in_one_call, leaves, live, panic_of,
    while_paused,
};
use crate::process::alone;
use hashcons_core::{Hc, collect, memo};
use std::thread;

static RUNS: Counter = Counter::new();

#[memo]
fn wrapped(term: &Hc<Term>) -> Hc<Term> {
    RUNS.bump();
    Term::wrap(term)
}

#[test]
fn a_term_doubled_100_times_costs_101_runs_with_a_collection_in_the_middle() {
    #[memo]
    fn width(term: &Hc<Term>) -> u128 {
        let run = RUNS.bump();
        let Term::Pair(a, b) = term.get() else { return 1 };
        let left = width(a);
        if run == 50 {
            collect();
        }
        left + width(b)
    }
    alone(|| assert_eq!((width(&doubled(100)), RUNS.get()), (1 << 100, 101)));
}

#[test]
fn a_dropped_result_outlasts_every_kind_of_collection_until_the_outermost_call_returns() {
    alone(|| {
        let arguments = leaves(0..1000);
        let collections: [fn(); _] = [collect, churn, || elsewhere(collect), || elsewhere(churn)];
        in_one_call(|| {
            arguments.iter().for_each(|argument| drop(wrapped(argument)));
            for collection in collections {
                collection();
                assert!(arguments.iter().all(|argument| wrapped(argument) == Term::wrap(argument)));
                assert_eq!(RUNS.get(), 1000);
            }
        });
    });
}

#[test]
fn a_body_runs_at_most_once_in_a_call_that_also_finds_earlier_results() {
    alone(|| {
        let argument = Term::leaf(0);
        wrapped(&argument);
        in_one_call(|| {
            for _ in 0..5 {
                assert!(wrapped(&argument) == Term::wrap(&argument));
                collect();
            }
        });
        assert!(RUNS.get() <= 2, "{} runs", RUNS.get());
    });
}

#[test]
fn no_result_is_lost_however_many_one_call_has() {
    #[memo]
    fn triple(n: usize) -> usize {
        RUNS.bump();
        3 * n
    }
    alone(|| {
        in_one_call(|| assert!((0..600_000).chain(0..600_000).all(|n| triple(n) == 3 * n)));
        assert_eq!(RUNS.get(), 600_000);
    });
}

#[test]
fn a_binary_operation_runs_once_for_each_pair_of_nodes() {
    #[memo]
    fn grid(a: &Hc<Term>, b: &Hc<Term>) -> Hc<Term> {
        if RUNS.bump().is_multiple_of(500) {
            collect();
        }
        match (a.get(), b.get()) {
            (Term::Wrap(a1), Term::Wrap(b1)) => Term::pair(grid(a1, b), grid(a, b1)),
            (Term::Wrap(a1), _) => Term::wrap(grid(a1, b)),
            (_, Term::Wrap(b1)) => Term::wrap(grid(a, b1)),
            _ => Term::leaf(1),
        }
    }
    alone(|| {
        grid(&chain(59), &chain(79));
        assert_eq!(RUNS.get(), 60 * 80);
    });
}

#[test]
fn commutative_treats_both_orders_as_one_and_other_pairs_as_others() {
    #[memo(commutative)]
    fn sum(a: &Hc<Term>, b: &Hc<Term>) -> usize {
        RUNS.bump();
        let (Term::Leaf(a), Term::Leaf(b)) = (a.get(), b.get()) else { unreachable!() };
        a + b
    }
    alone(|| {
        let terms = leaves(0..50);
        for (i, a) in terms.iter().enumerate() {
            assert!(terms.iter().enumerate().all(|(j, b)| sum(a, b) == i + j));
        }
        assert_eq!(RUNS.get(), 50 * 51 / 2);
    });
}

#[test]
fn a_new_node_in_an_old_slot_does_not_get_the_old_result() {
    #[memo]
    fn key(term: &Hc<Term>) -> usize {
        let Term::Leaf(key) = term.get() else { unreachable!() };
        *key
    }
    alone(|| {
        in_one_call(|| {
            for round in 0..20 {
                let keys = round * 5000..(round + 1) * 5000;
                assert!(keys.into_iter().all(|k| key(&Term::leaf(k)) == k));
                if round % 2 == 0 { collect() } else { elsewhere(collect) }
            }
        });
    });
}

#[test]
fn a_body_that_panicked_runs_again_and_its_finished_calls_do_not() {
    #[memo]
    fn flaky(term: &Hc<Term>) -> Hc<Term> {
        static ATTEMPTS: Counter = Counter::new();
        let result = wrapped(term);
        assert!(ATTEMPTS.bump() >= 2, "in a body");
        result
    }
    alone(|| {
        let term = Term::leaf(0);
        assert_eq!(panic_of(|| flaky(&term)), "in a body");
        in_one_call(|| {
            assert_eq!(panic_of(|| flaky(&term)), "in a body");
            assert!(flaky(&term) == Term::wrap(&term));
        });
        assert_eq!((RUNS.get(), live::<Term>()), (1, 1));
    });
}

#[test]
fn a_body_may_wait_for_threads_that_call_it_and_collect() {
    #[memo]
    fn depth(term: &Hc<Term>) -> usize {
        collect();
        let Term::Wrap(inner) = term.get() else { return 0 };
        thread::scope(|scope| {
            let [a, b] = [(); 2].map(|()| scope.spawn(|| depth(inner)));
            1 + a.join().unwrap().min(b.join().unwrap())
        })
    }
    alone(|| {
        assert_eq!(depth(&chain(5)), 5);
        assert_eq!(live::<Term>(), 0);
    });
}

#[test]
fn two_threads_may_be_in_one_call_at_once() {
    #[memo]
    fn paused(term: &Hc<Term>) -> Hc<Term> {
        PAUSE.take().inspect(|pause| pause());
        Term::wrap(term)
    }
    thread_local!(static PAUSE: std::cell::Cell<Option<fn()>> = const { std::cell::Cell::new(None) });
    alone(|| {
        let term = Term::leaf(0);
        let call = || assert!(paused(&term) == Term::wrap(&term));
        let work = |pause| {
            PAUSE.set(Some(pause));
            call();
        };
        while_paused(work, call);
    });
}

#[test]
fn depth_is_not_bounded_by_the_stack() {
    #[memo]
    fn is_even(term: &Hc<Term>) -> bool {
        if let Term::Wrap(inner) = term.get() { is_odd(inner) } else { true }
    }
    #[memo]
    fn is_odd(term: &Hc<Term>) -> bool {
        if let Term::Wrap(inner) = term.get() { is_even(inner) } else { false }
    }
    alone(|| assert!(is_even(&chain(1_000_000))));
}

#[test]
fn a_panic_unwinds_through_a_deep_recursion() {
    #[memo]
    fn descend(n: usize) -> usize {
        assert!(n > 0 || RUNS.bump() > 0, "at the bottom");
        if n == 0 { 0 } else { 1 + descend(n - 1) }
    }
    alone(|| {
        assert_eq!(panic_of(|| descend(50_000)), "at the bottom");
        assert_eq!(descend(50_000), 50_000);
    });
}

#[test]
fn a_call_that_reenters_itself_panics_at_once_and_names_the_function() {
    #[memo]
    fn roundabout(n: usize) -> usize {
        if RUNS.bump() % 1000 == 500 {
            collect();
        }
        roundabout((n + 1) % 1000)
    }
    alone(|| {
        for attempt in 1..=2 {
            let message = panic_of(|| roundabout(0));
            assert!(message.contains("roundabout"), "{message}");
            assert_eq!(RUNS.get(), attempt * 1000);
        }
    });
}

#[test]
fn a_cycle_is_found_through_other_functions_and_swapped_arguments() {
    #[memo(per_call)]
    fn ping(n: usize) -> usize {
        pong(n)
    }
    #[memo]
    fn pong(n: usize) -> usize {
        ping(n)
    }
    #[memo(commutative)]
    fn swap(a: &Hc<Term>, b: &Hc<Term>) -> usize {
        swap(b, a)
    }
    alone(|| {
        assert!(panic_of(|| ping(1)).contains("ping"));
        assert!(panic_of(|| swap(&Term::leaf(0), &Term::leaf(1))).contains("swap"));
    });
}
