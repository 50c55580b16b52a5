//! Collections among a thread's newest nodes.

use crate::fixtures::{Counter, Guard, Term, chain, guard, live, panic_of};
use crate::process::alone;
use hashcons_core::{HashCons, Hc, audit, stats};
use std::collections::{HashSet, VecDeque};
use std::thread;

#[test]
fn short_lived_nodes_do_not_pile_up_beside_a_large_table() {
    alone(|| {
        const LIVE: usize = 400_000;
        let kept = chain(LIVE - 1);
        let churn = |round: usize| {
            (round * 10_000..(round + 1) * 10_000)
                .for_each(|i| drop(Term::wrap(Term::leaf(i + 1))));
            stats::<Term>().nodes
        };
        // Building the chain has made the thread look less often.
        (0..50).for_each(|round| _ = churn(round));
        assert_eq!(live::<Term>(), LIVE);
        let most = (50..100).map(churn).max().unwrap();
        assert!(most < LIVE + LIVE / 8, "{most} nodes");
        assert!(kept == chain(LIVE - 1));
    });
}

#[test]
fn threads_that_drop_most_of_the_same_values_share_the_rest() {
    alone(|| {
        const KEYS: usize = 300_000;
        let work = || {
            let all = (0..KEYS).map(|key| (key, Term::wrap(Term::leaf(key))));
            Vec::from_iter(all.filter(|(key, _)| key % 10 == 0))
        };
        let kept = [(); 4].map(|()| thread::spawn(work)).map(|worker| worker.join().unwrap());
        assert!(kept.iter().all(|nodes| *nodes == kept[0]));
        assert!(kept[0].iter().all(|(key, node)| *node == Term::wrap(Term::leaf(*key))));
        audit::<Term>().unwrap();
        assert_eq!(live::<Term>(), KEYS / 5);
    });
}

#[test]
fn a_destructor_that_panics_among_the_newest_nodes_spares_the_others() {
    static DROPS: Counter = Counter::new();
    alone(|| {
        let made = Counter::new();
        drop(guard(usize::MAX, || panic!("in a destructor")));
        let fill = || (0..20_000).for_each(|_| drop(guard(made.bump(), || _ = DROPS.bump())));
        assert_eq!(panic_of(fill), "in a destructor");
        assert_eq!(DROPS.get(), made.get());
        assert_eq!(live::<Guard>(), 0);
    });
}

#[test]
fn slots_that_are_freed_in_older_pages_serve_again() {
    #[derive(PartialEq, Eq, Hash, HashCons)]
    struct Name(String);
    #[derive(PartialEq, Eq, Hash, HashCons)]
    struct Use(Hc<Name>);
    alone(|| {
        let _kept = chain(200_000);
        let (mut queue, mut slots) = (VecDeque::new(), HashSet::new());
        for key in 0..2_000_000 {
            let name = Name::new(key.to_string());
            slots.insert(std::ptr::from_ref(name.get()));
            queue.push_back(name);
            if queue.len() > 4000 {
                drop(queue.pop_front().map(Use::new));
            }
        }
        assert!(slots.len() < 400_000, "{} slots", slots.len());
    });
}
