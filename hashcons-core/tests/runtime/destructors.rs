//! Destructors of payloads and of memoized results.

use crate::fixtures::{
    Counter, Guard, OnDrop, Term, chain, churn, elsewhere, guard, in_one_call, live, panic_of,
};
use crate::process::alone;
use hashcons_core::{HashCons, Hc, audit, collect, memo, stats};
use std::sync::Arc;
use std::thread;

static DROPS: Counter = Counter::new();

fn counted(key: usize) -> Hc<Guard> {
    guard(key, || _ = DROPS.bump())
}

#[test]
fn each_payload_is_dropped_exactly_once() {
    alone(|| {
        static EACH: [Counter; 300_000] = [const { Counter::new() }; _];
        let make = |serial: usize| guard(serial / 2, move || _ = EACH[serial].bump());
        let kept: Vec<_> = (0..EACH.len()).map(make).step_by(1000).collect();
        collect();
        let undropped = EACH.iter().filter(|drops| drops.get() == 0).count();
        assert_eq!(undropped, kept.len());
        drop(kept);
        collect();
        assert!(EACH.iter().all(|drops| drops.get() == 1));
    });
}

#[test]
fn a_duplicate_is_dropped_at_once_and_the_original_by_a_collection() {
    alone(|| {
        let original = guard(1, || assert_eq!(DROPS.bump(), 1));
        assert!(original == counted(1));
        assert_eq!(DROPS.get(), 1);
        drop(original);
        assert_eq!(DROPS.get(), 1);
        collect();
        assert_eq!(DROPS.get(), 2);
    });
}

#[test]
fn a_value_that_normalize_replaces_is_dropped_at_once() {
    #[derive(PartialEq, Eq, Hash, HashCons)]
    #[hashcons(normalize = to_even)]
    struct Even(usize, OnDrop);
    fn to_even(node: &Even) -> Option<Hc<Even>> {
        (node.0 % 2 == 1).then(|| Even::new(node.0 - 1, OnDrop::new(|| ())))
    }
    alone(|| {
        assert_eq!(Even::new(3, OnDrop::new(|| _ = DROPS.bump())).0, 2);
        assert_eq!(DROPS.get(), 1);
    });
}

#[test]
fn a_destructor_runs_on_the_thread_that_collects() {
    alone(|| {
        let collector = thread::current().id();
        let on_drop = move || {
            assert_eq!(thread::current().id(), collector);
            DROPS.bump();
        };
        elsewhere(|| drop(guard(1, on_drop)));
        collect();
        assert_eq!(DROPS.get(), 1);
    });
}

#[test]
fn a_destructor_may_make_nodes_of_its_own_type_and_value() {
    alone(|| {
        let (keep, kept) = std::sync::mpsc::channel();
        drop(guard(1, move || keep.send([counted(1), counted(2)]).unwrap()));
        assert_eq!(live::<Guard>(), 2);
        assert!(kept.recv().unwrap() == [guard(1, || ()), guard(2, || ())]);
        audit::<Guard>().unwrap();
        assert_eq!((live::<Guard>(), DROPS.get()), (0, 2));
    });
}

#[test]
fn the_destructor_of_a_duplicate_may_make_the_same_node() {
    alone(|| {
        let original = guard(1, || ());
        let copy = original.clone();
        assert!(original == guard(1, move || assert!(copy == counted(1))));
        assert_eq!(DROPS.get(), 1);
    });
}

#[test]
fn one_collect_frees_what_destructors_make_and_memoize() {
    #[memo]
    fn remembered(key: usize) -> Hc<Guard> {
        counted(key)
    }
    alone(|| {
        drop(guard(0, || drop((chain(20_000), remembered(1)))));
        assert_eq!((live::<Guard>(), stats::<Term>().nodes, DROPS.get()), (0, 0, 1));
    });
}

#[test]
fn collect_ends_although_each_destructor_leaves_a_successor() {
    fn phoenix(key: usize) {
        DROPS.bump();
        drop(guard(key, move || phoenix(key + 1)));
    }
    alone(|| {
        phoenix(0);
        assert!(live::<Guard>() <= 1);
        assert!(DROPS.get() > 1);
    });
}

#[test]
fn a_destructor_may_collect_and_inspect() {
    alone(|| {
        let kept = guard(0, || ());
        drop(guard(1, || {
            collect();
            audit::<Guard>().unwrap();
            assert!(stats::<Guard>().nodes >= 1);
            DROPS.bump();
        }));
        assert_eq!((live::<Guard>(), DROPS.get(), kept.0), (1, 1, 0));
    });
}

#[test]
fn a_destructor_may_wait_for_a_thread_that_makes_nodes_and_collects() {
    alone(|| {
        drop(guard(1, || {
            elsewhere(|| {
                drop(counted(1));
                churn();
                collect();
            });
        }));
        assert_eq!((live::<Guard>(), stats::<Term>().nodes, DROPS.get()), (0, 0, 1));
    });
}

#[test]
fn the_destructor_of_a_result_may_call_its_own_function() {
    #[memo]
    fn result(key: usize) -> Arc<OnDrop> {
        if key == 0 {
            DROPS.witness()
        } else {
            Arc::new(OnDrop::new(move || drop(result(key - 1))))
        }
    }
    alone(|| {
        result(3);
        collect();
        assert_eq!(DROPS.get(), 1);
    });
}

#[test]
fn a_destructor_may_repeat_the_call_that_its_collection_interrupts() {
    #[memo]
    fn successor(n: usize) -> usize {
        collect();
        n + 1
    }
    alone(|| {
        drop(guard(1, || {
            assert_eq!(successor(7), 8);
            DROPS.bump();
        }));
        assert_eq!((successor(7), DROPS.get()), (8, 1));
    });
}

#[test]
fn panicking_destructors_neither_stop_a_collection_nor_harm_the_table() {
    alone(|| {
        let kept = counted(100);
        for key in 0..100 {
            drop(if key % 10 == 0 {
                guard(key, || panic!("in a destructor"))
            } else {
                counted(key)
            });
        }
        assert_eq!(panic_of(collect), "in a destructor");
        assert_eq!((stats::<Guard>().nodes, DROPS.get()), (1, 90));
        assert!(kept == counted(100) && counted(0).0 == 0);
        audit::<Guard>().unwrap();
        assert_eq!(live::<Guard>(), 1);
    });
}

#[test]
fn a_panicking_destructor_still_lets_go_of_its_children() {
    #[derive(PartialEq, Eq, Hash, HashCons)]
    struct Parent(OnDrop, Hc<Term>);
    alone(|| {
        drop(Parent::new(OnDrop::new(|| panic!("in a destructor")), chain(10)));
        panic_of(collect);
        assert_eq!((stats::<Parent>().nodes, stats::<Term>().nodes), (0, 0));
    });
}

#[test]
fn automatic_collection_goes_on_after_a_destructor_has_panicked() {
    alone(|| {
        drop(guard(1, || panic!("in a destructor")));
        assert_eq!(panic_of(churn), "in a destructor");
        drop(counted(1));
        churn();
        assert_eq!(DROPS.get(), 1);
    });
}

#[test]
fn a_duplicate_whose_destructor_panics_leaks_no_count() {
    alone(|| {
        let original = counted(1);
        panic_of(|| guard(1, || panic!("in a destructor")));
        drop(original);
        assert_eq!((live::<Guard>(), DROPS.get()), (0, 1));
    });
}

#[test]
fn a_collection_during_unwinding_survives_a_panicking_destructor() {
    alone(|| {
        drop(guard(1, || panic!("second")));
        let message = panic_of(|| {
            let _collects = OnDrop::new(collect);
            panic!("first")
        });
        assert_eq!((message.as_str(), stats::<Guard>().nodes), ("first", 0));
    });
}

/// A result whose destructor counts, then panics.
fn explosive() -> Arc<OnDrop> {
    Arc::new(OnDrop::new(|| panic!("result {}", DROPS.bump())))
}

#[test]
fn results_whose_destructors_all_panic_are_collected() {
    #[memo]
    fn result(key: usize) -> Arc<OnDrop> {
        _ = key;
        explosive()
    }
    alone(|| {
        (0..3).for_each(|key| drop(result(key)));
        elsewhere(|| (0..3).for_each(|key| drop(result(key))));
        assert_eq!(panic_of(collect), "result 0");
        assert_eq!(DROPS.get(), 6);
    });
}

#[test]
fn results_whose_destructors_all_panic_are_forgotten_per_call() {
    #[memo(per_call)]
    fn result(depth: usize) -> Option<Arc<OnDrop>> {
        if depth > 0 {
            result(depth - 1);
        }
        (depth < 3).then(explosive)
    }
    alone(|| {
        assert_eq!(panic_of(|| result(3)), "result 0");
        assert_eq!(DROPS.get(), 3);
    });
}

#[test]
fn results_whose_destructors_all_panic_go_with_their_fixpoint() {
    alone(|| {
        let result = Term::memo_fix(|_, _| explosive());
        let arguments = [0, 1, 2].map(Term::leaf);
        arguments.iter().for_each(|argument| drop(result(argument)));
        assert_eq!(panic_of(|| drop(result)), "result 0");
        assert_eq!(DROPS.get(), 3);
    });
}

#[test]
fn results_whose_destructors_panic_do_not_cut_a_collection_short() {
    #[memo]
    fn result(term: &Hc<Term>) -> Arc<OnDrop> {
        _ = term;
        Arc::new(OnDrop::new(|| panic!("result {}", DROPS.bump())))
    }
    alone(|| {
        in_one_call(|| {
            (0..10).for_each(|key| drop(result(&Term::leaf(key))));
            assert_eq!(panic_of(collect), "result 0");
            assert_eq!(DROPS.get(), 10);
        });
    });
}

#[test]
fn a_panic_whose_payload_panics_does_not_cut_a_collection_short() {
    alone(|| {
        let throw = || std::panic::panic_any(OnDrop::new(|| panic!("in a payload")));
        (0..10).for_each(|key| drop(guard(key, throw)));
        std::mem::forget(std::panic::catch_unwind(collect).unwrap_err());
        assert_eq!(stats::<Guard>().nodes, 0);
    });
}

#[test]
fn a_payload_that_panics_is_survived_during_unwinding() {
    alone(|| {
        drop(guard(1, || std::panic::panic_any(OnDrop::new(|| panic!("in a payload")))));
        let message = panic_of(|| {
            let _collects = OnDrop::new(collect);
            panic!("first")
        });
        assert_eq!((message.as_str(), stats::<Guard>().nodes), ("first", 0));
    });
}

#[test]
fn a_chain_of_results_whose_destructors_panic_goes_whole() {
    #[memo]
    fn result(term: &Hc<Term>) -> (Hc<Term>, Arc<OnDrop>) {
        let Term::Leaf(key) = **term else { unreachable!() };
        (Term::leaf(key + 1), explosive())
    }
    alone(|| {
        in_one_call(|| {
            (0..10).for_each(|key| drop(result(&Term::leaf(key))));
            assert_eq!(panic_of(collect), "result 0");
            assert_eq!((DROPS.get(), stats::<Term>().nodes), (10, 0));
        });
    });
}
