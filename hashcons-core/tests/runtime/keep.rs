//! `#[memo(keep)]`.

use crate::fixtures::{
    Counter, Term, chain, churn, doubled, elsewhere, leaves, live, while_paused,
};
use crate::heap::{MIB, peak_of};
use crate::process::alone;
use crate::tallies::{entries, runs};
use hashcons_core::{Hc, collect, memo, stats};
use std::sync::Arc;

#[memo(keep)]
fn depth(term: &Hc<Term>) -> usize {
    match term.get() {
        Term::Leaf(_) => 0,
        Term::Wrap(inner) => depth(inner) + 1,
        Term::Pair(a, b) => depth(a).max(depth(b)) + 1,
    }
}

#[memo(keep)]
fn itself(term: &Hc<Term>) -> Hc<Term> {
    term.clone()
}

#[memo(keep)]
fn wrapped(term: &Hc<Term>) -> Hc<Term> {
    Term::wrap(term)
}

#[memo(keep)]
fn listed(a: &Hc<Term>, b: &Hc<Term>) -> Arc<Vec<Option<Hc<Term>>>> {
    Arc::new(vec![None, Some(Term::pair(a, b))])
}

#[test]
fn a_body_runs_once_for_each_live_node_across_collections_garbage_and_threads() {
    alone(|| {
        let term = Term::pair(chain(10_000), doubled(100));
        assert_eq!(elsewhere(|| (depth(&term), runs("depth"))), (10_001, 10_101));
        for disturb in [collect, churn, || elsewhere(collect)] {
            disturb();
            assert_eq!((depth(&term), runs("depth")), (10_001, 0));
            assert_eq!(elsewhere(|| (depth(&term), runs("depth"))), (10_001, 0));
        }
        drop(term);
        assert_eq!((live::<Term>(), entries("depth")), (0, 0));
    });
}

#[test]
fn a_result_that_holds_its_arguments_lasts_exactly_as_long_as_they_do() {
    alone(|| {
        let (a, b) = (Term::leaf(0), Term::leaf(1));
        let ask = || {
            drop((itself(&a), wrapped(&wrapped(&a)), listed(&a, &a)));
            ["itself", "wrapped", "listed"].map(runs)
        };
        drop(listed(&a, &b));
        assert_eq!((ask(), live::<Term>()), ([1, 2, 2], 6));
        drop(b);
        assert_eq!((live::<Term>(), ask()), (4, [1, 2, 2]));
        drop(a);
        assert_eq!(live::<Term>(), 0);
    });
}

#[test]
fn automatic_collections_free_results_that_hold_their_arguments() {
    alone(|| {
        let hub = Term::leaf(usize::MAX);
        for key in 0..200_000 {
            let leaf = Term::leaf(key);
            drop((itself(&leaf), wrapped(&leaf), listed(&hub, &leaf)));
        }
        assert!(stats::<Term>().nodes < 250_000, "{:?}", stats::<Term>());
    });
}

#[test]
fn results_that_hold_each_others_arguments_are_freed() {
    #[memo(keep)]
    fn partner(term: &Hc<Term>) -> Hc<Term> {
        let Term::Leaf(key) = term.get() else { unreachable!() };
        Term::leaf((key + 1) % 1000)
    }
    alone(|| {
        let first = (0..1000).fold(Term::leaf(0), |term, _| partner(&term));
        assert_eq!(live::<Term>(), 1000);
        drop(first);
        assert_eq!(live::<Term>(), 0);
    });
}

#[test]
fn results_that_share_one_arc_are_traced_in_little_memory() {
    #[memo(keep)]
    fn variables(term: &Hc<Term>) -> Arc<Vec<Hc<Term>>> {
        if let Term::Wrap(inner) = term.get() { variables(inner) } else { leaves(0..1000).into() }
    }
    alone(|| {
        let term = chain(2000);
        assert_eq!(variables(&term).len(), 1000);
        assert!(peak_of(collect) < 4 * MIB);
        assert_eq!((live::<Term>(), entries("variables")), (3000, 2001));
        drop(term);
        assert_eq!(live::<Term>(), 0);
    });
}

#[test]
fn a_result_that_unfolds_exponentially_is_not_traced_to_the_end() {
    static STEPS: Counter = Counter::new();
    struct Fork(Option<Arc<Fork>>);
    impl std::hash::Hash for Fork {
        fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
            STEPS.bump();
            [&self.0; 2].hash(hasher);
        }
    }
    #[memo(keep)]
    fn fork(term: &Hc<Term>) -> Arc<Fork> {
        Arc::new(Fork(if let Term::Wrap(inner) = term.get() { Some(fork(inner)) } else { None }))
    }
    alone(|| {
        let term = chain(100);
        fork(&term);
        collect();
        let before = STEPS.get();
        collect();
        assert!(STEPS.get() - before < 1_000_000);
        drop(term);
        assert_eq!((live::<Term>(), entries("fork")), (0, 0));
    });
}

#[test]
fn threads_that_race_both_run_the_body_and_neither_waits() {
    thread_local!(static PAUSE: std::cell::Cell<fn()> = const { std::cell::Cell::new(|| ()) });
    #[memo(keep)]
    fn raced(term: &Hc<Term>) -> Hc<Term> {
        PAUSE.get()();
        Term::wrap(term)
    }
    alone(|| {
        let leaf = Term::leaf(0);
        let slow = |pause| {
            PAUSE.set(pause);
            assert!(raced(&leaf) == chain(1));
        };
        while_paused(slow, || assert!(raced(&leaf) == chain(1)));
        assert_eq!((runs("raced"), entries("raced")), (1, 1));
    });
}

#[test]
fn with_ok_an_error_is_not_kept() {
    #[memo(keep, ok)]
    fn key(term: &Hc<Term>) -> Result<usize, std::rc::Rc<str>> {
        if let Term::Leaf(key) = term.get() { Ok(*key) } else { Err("no leaf".into()) }
    }
    let terms = [Term::leaf(7), chain(1)];
    for _ in 0..3 {
        assert_eq!(terms.each_ref().map(key), [Ok(7), Err("no leaf".into())]);
    }
    assert_eq!(runs("key"), 1 + 3);
}
