//! One race a test. A new thread fills the first free slot, so freed slots are reused at once.

use super::{Token, explore, parent, token};
use crate::collect::among_own;
use crate::memo::probe::{HandleArg, Probe};
use crate::sync::thread_local;
use crate::{Hc, collect, memo_fix};
use shuttle::thread::spawn;
use std::cell::Cell;

/// Runs `work` to its end on a thread of its own, which then holds no page.
fn elsewhere<R: Send + 'static>(work: impl FnOnce() -> R + Send + 'static) -> R {
    spawn(work).join().unwrap()
}

#[test]
fn find_against_sweep() {
    explore(|| {
        elsewhere(|| drop(token(1)));
        let sweeps = [spawn(collect), spawn(collect)];
        let found = elsewhere(|| token(1));
        sweeps.into_iter().for_each(|sweep| sweep.join().unwrap());
        assert_eq!(found.key(), 1);
        assert!(found == token(1), "one value has two nodes");
    });
}

#[test]
fn find_beside_a_child_against_sweep() {
    explore(|| {
        let child = elsewhere(|| parent(2, Some(token(1))).child.clone());
        let successor = spawn(|| {
            collect();
            token(3)
        });
        let found = parent(2, child.clone());
        assert_eq!((successor.join().unwrap().key(), found.key()), (3, 2));
        assert!(found == parent(2, child), "one value has two nodes");
    });
}

#[test]
fn find_against_two_nurseries() {
    explore(|| {
        let tend = || {
            drop(token(1));
            among_own();
            token(1)
        };
        let [a, b] = [spawn(tend), spawn(tend)].map(|tender| tender.join().unwrap());
        assert!(a == b, "one value has two nodes");
    });
}

#[test]
fn upgrade_against_sweep() {
    explore(|| {
        let weak = elsewhere(|| token(1).downgrade());
        let successor = spawn(|| {
            collect();
            token(2)
        });
        let upgraded = weak.upgrade();
        let successor = successor.join().unwrap();
        for node in [upgraded, weak.upgrade()].into_iter().flatten() {
            assert_eq!(node.key(), 1, "a weak handle led to another node");
            assert_eq!(node.uid(), weak.uid());
        }
        assert_eq!(successor.key(), 2);
    });
}

#[test]
fn two_threads_make_one_value() {
    explore(|| {
        let sweep = spawn(collect);
        let [a, b] = [spawn(|| token(1)), spawn(|| token(1))].map(|maker| maker.join().unwrap());
        sweep.join().unwrap();
        assert!(a == b, "one value has two nodes");
    });
}

/// The memoized function from a token to that of the next key.
fn successor(node: &Hc<Token>) -> Hc<Token> {
    use crate::__private::{Lookup, Site, memoized};
    struct Name;
    let site = Site { name: "successor", per_call: false };
    let result = memoized(Name, site, |memo| match memo.lookup(Probe(node).__arg()) {
        Lookup::Hit(result) => result,
        Lookup::Miss(pending) => pending.finish(token(node.key() + 1)),
    });
    assert_eq!(result.key(), node.key() + 1, "a memoized call returned another's result");
    result
}

#[test]
fn memo_hit_on_a_result_being_freed() {
    explore(|| {
        let argument = token(10);
        drop(successor(&argument));
        let sweep = spawn(collect);
        drop(successor(&argument));
        let runs = Cell::new(0);
        let counted = memo_fix(|_, node| {
            runs.update(|runs| runs + 1);
            successor(node)
        });
        memo_fix(|_, node| (0..2).for_each(|_| drop(counted(node))))(&argument);
        sweep.join().unwrap();
        assert_eq!(runs.get(), 1, "a running call lost a result");
    });
}

#[test]
fn memo_hit_on_an_argument_being_freed() {
    explore(|| {
        let outermost = memo_fix(|_, _: &Hc<Token>| {
            successor(&elsewhere(|| token(10)));
            let sweep = spawn(collect);
            successor(&elsewhere(|| token(20)));
            sweep.join().unwrap();
        });
        outermost(&token(0));
    });
}

#[test]
fn thread_ends_during_a_collection() {
    explore(|| {
        elsewhere(|| drop(token(1)));
        let sweep = spawn(collect);
        let survivor = elsewhere(|| successor(&token(10)));
        sweep.join().unwrap();
        let later = elsewhere(|| [20, 21, 22].map(token));
        assert_eq!(survivor.key(), 11, "a live node was overwritten");
        assert_eq!(later.map(|node| node.key()), [20, 21, 22]);
    });
}

#[test]
fn thread_local_destructor_works_during_a_collection() {
    /// Shuttle destroys thread-locals oldest first, so this one outlives the runtime's.
    struct Late;
    impl Drop for Late {
        fn drop(&mut self) {
            successor(&token(10));
        }
    }
    thread_local! {
        static LATE: Late = Late;
    }
    explore(|| {
        let sweep = spawn(collect);
        elsewhere(|| {
            successor(&token(10));
            LATE.with(|_| ());
        });
        sweep.join().unwrap();
    });
}
