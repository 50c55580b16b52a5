//! Budgets of nodes and of time.

use crate::fixtures::{
    Counter, Guard, OnDrop, Term, chain, churn, elsewhere, guard, in_one_call, leaves, live,
    panic_of,
};
use crate::process::alone;
use hashcons_core::{Hc, Limit, LimitExceeded, audit, collect, memo, stats};
use std::sync::Arc;
use std::time::Duration;

const HOUR: Duration = Duration::from_secs(3600);
static STEPS: Counter = Counter::new();

/// Keeps all that it makes, which is far more than any limit here allows.
fn blow_up() {
    drop((0..5_000_000).fold(Term::leaf(usize::MAX), |term, _| {
        STEPS.bump();
        Term::wrap(term)
    }));
}

#[memo]
fn tower(height: usize) -> Hc<Term> {
    if height == 0 { Term::leaf(0) } else { Term::wrap(tower(height - 1)) }
}

#[test]
fn work_within_its_budget_returns_its_result() {
    alone(|| {
        assert!(Limit::new().nodes(2000).time(HOUR).run(|| chain(1000)).unwrap() == chain(1000));
        assert_eq!(Limit::new().run(|| 7), Ok(7));
        assert!(Limit::new().nodes(usize::MAX).time(Duration::MAX).run(|| chain(1000)).is_ok());
    });
}

#[test]
fn a_node_limit_ends_the_work_near_that_many_nodes() {
    alone(|| {
        let _earlier = leaves(0..200_000);
        for limit in [0, 100, 10_000, 300_000] {
            let before = STEPS.get();
            let outcome = Limit::new().nodes(limit).time(HOUR).run(blow_up);
            assert_eq!(outcome, Err(LimitExceeded::Nodes(limit)));
            let made = STEPS.get() - before;
            assert!((limit..=2 * limit + 10).contains(&made), "{made} nodes under {limit}");
        }
    });
}

#[test]
fn garbage_neither_uses_up_a_node_limit_nor_adds_to_it() {
    alone(|| {
        assert_eq!(Limit::new().nodes(10_000).run(churn), Ok(()));
        drop(leaves(0..50_000));
        assert!(Limit::new().nodes(10_000).run(blow_up).is_err());
        assert!(STEPS.get() <= 20_000, "{} nodes", STEPS.get());
    });
}

#[test]
fn a_node_limit_bounds_memo_tables_in_proportion() {
    #[memo]
    fn identity(n: usize) -> usize {
        STEPS.bump();
        n
    }
    alone(|| {
        let fill = || in_one_call(|| (0..5_000_000).for_each(|n| _ = identity(n)));
        assert_eq!(Limit::new().nodes(10_000).run(fill), Err(LimitExceeded::Nodes(10_000)));
        assert!((10_000..200_000).contains(&STEPS.get()), "{} results", STEPS.get());
    });
}

#[test]
fn a_time_limit_ends_work_that_only_finds_nodes_or_results() {
    alone(|| {
        let time = Duration::from_millis(20);
        let steps: [fn(); _] = [|| drop(Term::leaf(0)), || drop(tower(0)), Limit::check];
        for step in steps {
            let outcome = Limit::new().nodes(1000).time(time).run(|| {
                loop {
                    step();
                }
            });
            assert_eq!(outcome, Err(LimitExceeded::Time(time)));
        }
    });
}

#[test]
fn the_error_names_the_limit() {
    let nodes = LimitExceeded::Nodes(1234).to_string();
    assert!(nodes.contains("node limit") && nodes.contains("1234"), "{nodes}");
    let time = LimitExceeded::Time(Duration::from_millis(200)).to_string();
    assert!(time.contains("time limit") && time.contains("200ms"), "{time}");
}

#[test]
fn reaching_a_limit_is_silent() {
    static REPORTS: Counter = Counter::new();
    alone(|| {
        std::panic::set_hook(Box::new(|_| _ = REPORTS.bump()));
        let outcome = Limit::new().nodes(100).run(blow_up);
        drop(std::panic::take_hook());
        assert_eq!((outcome.is_err(), REPORTS.get()), (true, 0));
    });
}

#[test]
fn earlier_handles_still_work_and_the_partial_work_is_collected() {
    alone(|| {
        let earlier = tower(10);
        assert!(Limit::new().nodes(1000).run(|| tower(5000)).is_err());
        assert_eq!(stats::<Term>().nodes, 11);
        assert!(earlier == chain(10) && tower(5000) == chain(5000));
        audit::<Term>().unwrap();
    });
}

#[test]
fn a_memoized_body_may_set_a_limit_and_go_on() {
    alone(|| {
        in_one_call(|| {
            assert!(Limit::new().nodes(1000).run(|| tower(5000)).is_err());
            assert!(tower(5000) == chain(5000));
        });
        assert_eq!(live::<Term>(), 0);
    });
}

#[test]
fn limits_nest_and_each_error_goes_to_its_own_run() {
    alone(|| {
        let nested = |outer: Limit, inner: Limit| outer.run(|| inner.run(blow_up));
        let (small, large) = (Limit::new().nodes(1000), Limit::new().nodes(100_000));
        assert_eq!(nested(large, small), Ok(Err(LimitExceeded::Nodes(1000))));
        assert_eq!(nested(small, large), Err(LimitExceeded::Nodes(1000)));
        let no_time = Limit::new().time(Duration::ZERO);
        assert_eq!(nested(no_time, large), Err(LimitExceeded::Time(Duration::ZERO)));
        let after_inner = large.run(|| {
            assert!(small.run(blow_up).is_err());
            blow_up();
        });
        assert_eq!(after_inner, Err(LimitExceeded::Nodes(100_000)));
    });
}

#[test]
fn other_threads_do_not_inherit_a_limit() {
    alone(|| {
        let limit = Limit::new().nodes(10).time(Duration::ZERO);
        assert!(limit.run(|| elsewhere(|| chain(10_000))).unwrap() == chain(10_000));
    });
}

#[test]
fn the_nodes_of_other_threads_count() {
    alone(|| {
        let outcome = Limit::new().nodes(1000).run(|| {
            let _theirs = elsewhere(|| chain(10_000));
            leaves(0..500).len()
        });
        assert_eq!(outcome, Err(LimitExceeded::Nodes(1000)));
    });
}

#[test]
fn a_panic_passes_through_and_ends_the_limit() {
    alone(|| {
        let limit = Limit::new().time(Duration::ZERO);
        assert_eq!(panic_of(|| limit.run(|| panic!("in the work"))), "in the work");
        assert!(chain(10_000) == tower(10_000));
    });
}

#[test]
fn catching_the_unwinding_does_not_lift_the_limit() {
    alone(|| {
        let outcome = Limit::new().time(Duration::ZERO).run(|| {
            assert!(std::panic::catch_unwind(|| Term::leaf(0)).is_err());
            drop(Term::leaf(0));
        });
        assert_eq!(outcome, Err(LimitExceeded::Time(Duration::ZERO)));
    });
}

static FINISHED: Counter = Counter::new();

/// A destructor that goes far beyond a limit of 100 nodes.
fn greedy() {
    drop(tower(5000));
    FINISHED.bump();
}

#[test]
fn a_limit_never_cuts_a_destructor_short() {
    #[memo]
    fn kept() -> Arc<OnDrop> {
        Arc::new(OnDrop::new(greedy))
    }
    #[memo(per_call)]
    fn fleeting(outer: bool) -> Option<Arc<OnDrop>> {
        if outer { fleeting(false).and(None) } else { Some(Arc::new(OnDrop::new(greedy))) }
    }
    alone(|| {
        let of_garbage = || drop(guard(0, greedy));
        let of_a_duplicate = || drop((guard(0, || ()), guard(0, greedy)));
        let cases: [fn(); _] =
            [of_garbage, of_a_duplicate, || drop(kept()), || drop(fleeting(true))];
        for (earlier, case) in cases.into_iter().enumerate() {
            _ = Limit::new().nodes(100).run(|| {
                case();
                collect();
            });
            assert_eq!((live::<Guard>(), FINISHED.get()), (0, earlier + 1));
        }
    });
}

#[test]
fn limits_are_not_checked_while_unwinding() {
    alone(|| {
        let outcome = Limit::new().nodes(100).run(|| {
            let _local = OnDrop::new(greedy);
            blow_up();
        });
        assert_eq!((outcome, FINISHED.get()), (Err(LimitExceeded::Nodes(100)), 1));
    });
}
