//! A limit holds whoever catches its unwinding, and costs what its run made.

use crate::fixtures::{Counter, Term, chain, guard, leaves};
use crate::process::alone;
use crate::tallies::entries;
use hashcons_core::{Hc, Limit, LimitExceeded, collect, memo, stats};
use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

fn small() -> Limit {
    Limit::new().nodes(1000)
}

/// False if it is cut short.
fn guarded() -> bool {
    catch_unwind(|| drop(leaves(1..20_000))).is_ok()
}

#[test]
fn no_kind_of_function_stores_the_fallback_of_a_body_that_caught_a_limit() {
    #[memo]
    fn plain(_: &Hc<Term>) -> bool {
        guarded()
    }
    #[memo(keep)]
    fn kept(_: &Hc<Term>) -> bool {
        guarded()
    }
    #[memo(structural, ok)]
    fn descending(_: &Hc<Term>) -> Result<bool, ()> {
        Ok(guarded())
    }
    #[memo(table = seen)]
    fn own(seen: &mut HashMap<(), bool>) -> bool {
        guarded()
    }
    alone(|| {
        let (leaf, mut seen, closure) =
            (Term::leaf(0), HashMap::new(), Term::memo_fix(|_, _| guarded()));
        let calls: [&mut dyn FnMut() -> bool; _] = [
            &mut || plain(&leaf),
            &mut || kept(&leaf),
            &mut || descending(&leaf) == Ok(true),
            &mut || own(&mut seen),
            &mut || closure(&leaf),
        ];
        for call in calls {
            collect();
            assert_eq!(small().run(&mut *call), Err(LimitExceeded::Nodes(1000)));
            assert!(call());
        }
    });
}

#[test]
fn a_run_fails_although_its_work_returns() {
    alone(|| assert_eq!(small().run(guarded), Err(LimitExceeded::Nodes(1000))));
}

#[test]
fn an_inner_run_does_not_hide_an_outer_limit_that_it_caught() {
    alone(|| {
        let mut went_on = false;
        let outcome = small().run(|| {
            _ = Limit::new().nodes(1_000_000).run(guarded);
            went_on = true;
        });
        assert_eq!((outcome, went_on), (Err(LimitExceeded::Nodes(1000)), false));
    });
}

#[test]
fn a_later_run_at_the_same_depth_does_not_take_the_unwinding_for_its_own() {
    let mut caught = None;
    let expired = Limit::new().time(Duration::ZERO);
    assert!(expired.run(|| caught = catch_unwind(Limit::check).err()).is_err());
    let later = || Limit::new().run(|| std::panic::resume_unwind(caught.unwrap()));
    assert!(catch_unwind(AssertUnwindSafe(later)).is_err());
}

#[test]
fn a_limit_is_checked_as_results_return() {
    static RETURNED: Counter = Counter::new();
    #[memo]
    fn slow(depth: usize) -> usize {
        let below = depth.checked_sub(1).map_or(0, slow);
        std::thread::sleep(Duration::from_millis(2));
        RETURNED.bump() + below
    }
    assert!(Limit::new().time(Duration::from_millis(20)).run(|| slow(1000)).is_err());
    assert!(RETURNED.get() < 200, "{}", RETURNED.get());
}

#[test]
fn a_reached_limit_leaves_the_rest_of_a_large_process_alone() {
    static DROPS: Counter = Counter::new();
    #[memo]
    fn identity(n: usize) -> usize {
        n
    }
    alone(|| {
        let old = guard(0, || _ = DROPS.bump());
        let _kept = (Vec::from_iter((1..5000).map(|key| guard(key, || ()))), chain(300_000));
        collect();
        drop(old);
        (0..100).for_each(|n| _ = identity(n));
        for _ in 0..10 {
            assert!(small().run(|| (identity(100), leaves(1..20_000))).is_err());
        }
        assert_eq!((DROPS.get(), entries("identity"), stats::<Term>().nodes), (0, 100, 300_001));
    });
}
