//! Threads that share nodes, come and go, and collect at the same time.

use crate::fixtures::{Counter, OnDrop, Term, chain, elsewhere, in_one_call, leaves, live};
use crate::process::alone;
use hashcons_core::{HashCons, Hc, Limit, audit, collect, memo, stats};
use std::cell::Cell;
use std::sync::{Arc, Barrier, Mutex};
use std::thread;
use std::time::{Duration, Instant};

static DROPS: Counter = Counter::new();

#[memo]
fn wrapped(term: &Hc<Term>) -> Hc<Term> {
    Term::wrap(term)
}

/// Runs `work` with each number below `count`, on a new thread each, fifty at a time.
fn on_many_threads(count: usize, work: fn(usize), mut between: impl FnMut(usize)) {
    for first in (0..count).step_by(50) {
        let spawn = |i| thread::Builder::new().stack_size(512 << 10).spawn(move || work(i));
        let threads: Vec<_> = (first..first + 50).map(|i| spawn(i).unwrap()).collect();
        threads.into_iter().for_each(|thread| thread.join().unwrap());
        between(first + 50);
    }
}

#[test]
fn threads_that_make_the_same_values_get_the_same_nodes() {
    alone(|| {
        let start = Barrier::new(4);
        let make = || {
            start.wait();
            (leaves(0..50_000), chain(50_000))
        };
        let made = thread::scope(|scope| [(); 4].map(|()| scope.spawn(make)).map(|t| t.join()));
        let made = made.map(Result::unwrap);
        assert!(made.iter().all(|nodes| *nodes == made[0]));
        assert_eq!(live::<Term>(), 100_000);
    });
}

#[test]
fn ten_thousand_short_lived_threads_leave_nothing_behind() {
    alone(|| {
        let work = |i| assert!(wrapped(&Term::leaf(i % 100)) == Term::wrap(Term::leaf(i % 100)));
        on_many_threads(10_000, work, |_| ());
        audit::<Term>().unwrap();
        assert_eq!(live::<Term>(), 0);
    });
}

#[test]
fn threads_that_make_one_node_each_bring_on_collections() {
    /// Bulky, so that few threads make enough to call for a collection.
    #[derive(PartialEq, Eq, Hash, HashCons)]
    struct Bulky(usize, [u8; 40_000]);
    alone(|| {
        let check = |_| assert!(stats::<Bulky>().nodes < 3000, "120 MB of garbage");
        on_many_threads(4000, |i| drop(Bulky::new(i, [0; _])), check);
    });
}

#[test]
fn threads_that_make_one_memoized_call_each_bring_on_collections() {
    #[memo]
    fn result() -> Arc<OnDrop> {
        DROPS.witness()
    }
    alone(|| {
        on_many_threads(20_000, |_| drop(result()), |_| ());
        assert!(DROPS.get() > 0, "the tables of 20,000 threads are held");
    });
}

#[test]
fn thread_local_destructors_may_use_the_whole_runtime() {
    thread_local! {
        static OLDER: Cell<Option<OnDrop>> = const { Cell::new(None) };
        static YOUNGER: Cell<Option<OnDrop>> = const { Cell::new(None) };
    }
    fn use_everything() {
        assert!(wrapped(&chain(5000)) == chain(5001));
        let depth = Term::memo_fix(|depth, term| match term.get() {
            Term::Wrap(inner) => 1_usize + depth(inner),
            _ => 0,
        });
        assert_eq!(depth(&chain(50_000)), 50_000);
        assert!(Limit::new().nodes(100).run(|| leaves(0..500_000)).is_err());
        collect();
        wrapped(&chain(10));
        DROPS.bump();
    }
    alone(|| {
        // In either order of destruction, one of the two comes after the runtime's own.
        elsewhere(|| {
            OLDER.set(Some(OnDrop::new(use_everything)));
            use_everything();
            YOUNGER.set(Some(OnDrop::new(use_everything)));
        });
        elsewhere(|| OLDER.set(Some(OnDrop::new(use_everything))));
        assert_eq!((DROPS.get(), live::<Term>()), (4, 0));
    });
}

#[test]
fn a_thread_that_dies_in_a_memoized_call_leaves_nothing_behind() {
    alone(|| {
        let doomed = || {
            in_one_call(|| {
                let _held = wrapped(&chain(10));
                panic!("in a body");
            });
        };
        assert!(thread::spawn(doomed).join().is_err());
        assert_eq!(live::<Term>(), 0);
    });
}

const SLOW_RESULTS: usize = 150;
/// When the destructor of each slow result ended.
static ENDED: Mutex<Vec<Instant>> = Mutex::new(Vec::new());

/// Memoizes results that take long to drop, for arguments that are then gone, and collects.
fn collect_slow_results() {
    #[memo]
    fn slow(term: &Hc<Term>) -> Arc<OnDrop> {
        _ = term;
        Arc::new(OnDrop::new(|| {
            thread::sleep(Duration::from_millis(10));
            ENDED.lock().unwrap().push(Instant::now());
        }))
    }
    leaves(0..SLOW_RESULTS).iter().for_each(|term| drop(slow(term)));
    collect();
}

fn assert_collect_waits_for(collector: fn()) {
    let collector = thread::spawn(collector);
    while ENDED.lock().unwrap().is_empty() {
        thread::sleep(Duration::from_millis(1));
    }
    collect();
    let dropped = ENDED.lock().unwrap().len();
    collector.join().unwrap();
    // A collector that the machine has stalled is rightly taken for stuck.
    let stall = Duration::from_millis(400);
    let stalled = ENDED.lock().unwrap().windows(2).any(|pair| pair[1] - pair[0] > stall);
    assert!(dropped == SLOW_RESULTS || stalled, "it returned after {dropped} results");
}

#[test]
fn collect_waits_for_a_collector_that_is_long_in_pruning() {
    alone(|| assert_collect_waits_for(|| in_one_call(collect_slow_results)));
}

#[test]
fn collect_waits_for_a_collector_that_is_long_in_dropping_results() {
    alone(|| assert_collect_waits_for(collect_slow_results));
}
