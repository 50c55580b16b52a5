//! A call that finds itself running: as a job of a pool, or as part of a true cycle.

use crate::fixtures::{Counter, Term, doubled, panic_of};
use crate::process::alone;
use crate::tallies::runs;
use hashcons_core::{Hc, collect, memo};
use rayon_core::{ThreadPool, ThreadPoolBuilder, join};
use std::collections::HashMap;

fn pool(threads: usize) -> ThreadPool {
    ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
}

#[test]
fn jobs_that_run_within_a_body_may_make_the_same_call() {
    #[memo]
    fn awaited() -> u32 {
        rayon_core::yield_now();
        7
    }
    pool(1).scope(|scope| (0..500).for_each(|_| scope.spawn(|_| assert_eq!(awaited(), 7))));
}

#[test]
fn a_recursion_may_fork_in_a_pool() {
    #[memo]
    fn fibonacci(n: u64) -> u64 {
        std::thread::yield_now();
        let (a, b) = if n < 2 { (n, 0) } else { join(|| fibonacci(n - 1), || fibonacci(n - 2)) };
        a + b
    }
    #[memo(keep)]
    fn width(term: &Hc<Term>) -> u64 {
        let Term::Pair(a, b) = term.get() else { return 1 };
        let (a, b) = join(|| width(a), || width(b));
        a + b
    }
    alone(|| {
        let pool = pool(4);
        for _ in 0..30 {
            let results = pool.join(|| fibonacci(40), || width(&doubled(40)));
            assert_eq!(results, (102_334_155, 1 << 40));
            collect();
        }
    });
}

#[track_caller]
fn assert_endless(name: &str, call: impl FnOnce() -> usize) {
    let message = panic_of(call);
    assert!(message.contains(name) && message.contains("would never end"), "{message}");
}

#[test]
fn a_true_cycle_panics_soon_whatever_lies_between() {
    #[memo]
    fn ring(term: &Hc<Term>) -> usize {
        let Term::Leaf(key) = term.get() else { unreachable!() };
        ring(&Term::leaf((key + 1) % 100)) + 1
    }
    #[memo(keep)]
    fn through_closure(term: &Hc<Term>) -> usize {
        [term].into_iter().map(through_closure).sum()
    }
    #[memo(table = seen)]
    fn in_table(seen: &mut HashMap<usize, usize>, n: usize) -> usize {
        in_table(seen, (n + 1) % 3) + 1
    }
    alone(|| {
        let leaf = Term::leaf(0);
        for _ in 0..2 {
            assert_endless("`ring`", || ring(&leaf));
            assert_endless("`through_closure`", || through_closure(&leaf));
            assert_endless("`in_table`", || in_table(&mut HashMap::new(), 0));
            assert_endless("reentry", || Term::memo_fix(|again, term| again(term) + 1)(&leaf));
        }
        assert!(
            ["ring", "through_closure", "in_table"].map(runs).iter().all(|&runs| runs < 40_000)
        );
    });
}

#[test]
fn a_true_cycle_that_forks_does_not_start_over_in_each_job() {
    static RUNS: Counter = Counter::new();
    #[memo]
    fn hydra() -> usize {
        if RUNS.bump() > 200_000 {
            std::process::abort();
        }
        join(hydra, hydra).0
    }
    alone(|| {
        std::panic::set_hook(Box::new(|_| ()));
        [1, 2].into_iter().for_each(|n| assert_endless("`hydra`", || pool(n).install(hydra)));
    });
}
