//! What is freed, and when.

use crate::fixtures::{Counter, OnDrop, Term, chain, churn, leaves, live};
use crate::process::alone;
use hashcons_core::{HashCons, Hc, audit, collect, memo, stats};
use std::sync::Arc;

#[derive(PartialEq, Eq, Hash, HashCons)]
struct Even(Option<Hc<Odd>>);

#[derive(PartialEq, Eq, Hash, HashCons)]
struct Odd(Vec<Hc<Even>>);

#[test]
fn collect_leaves_exactly_the_reachable_nodes() {
    alone(|| {
        let mut all = leaves(0..10_000);
        let root = Term::pair(&all[17], Term::wrap(&all[9_999]));
        assert_eq!(live::<Term>(), 10_002);
        all.truncate(10);
        assert_eq!(live::<Term>(), 14);
        assert!(root == Term::pair(Term::leaf(17), Term::wrap(Term::leaf(9_999))));
        audit::<Term>().unwrap();
        drop((all, root));
        assert_eq!(live::<Term>(), 0);
    });
}

#[test]
fn making_and_dropping_twenty_million_nodes_leaves_under_a_million() {
    alone(|| {
        for round in 0..200 {
            for key in round * 50_000..(round + 1) * 50_000 {
                drop(Term::wrap(Term::leaf(key)));
            }
            let nodes = stats::<Term>().nodes;
            assert!(nodes < 1_000_000, "{nodes} nodes in round {round}");
        }
    });
}

#[test]
fn garbage_stays_within_a_small_multiple_of_the_live_nodes() {
    alone(|| {
        const LIVE: usize = 300_000;
        let kept = chain(LIVE);
        for round in 0..60 {
            drop(leaves(round * 50_000..(round + 1) * 50_000));
            let nodes = stats::<Term>().nodes;
            assert!(nodes < 5 * LIVE, "{nodes} nodes in round {round}");
        }
        assert!(kept == chain(LIVE));
    });
}

#[test]
fn garbage_is_collected_during_one_long_memoized_call() {
    #[memo]
    fn peak() -> usize {
        let round = |round: usize| {
            drop(leaves(round * 50_000..(round + 1) * 50_000));
            stats::<Term>().nodes
        };
        (0..60).map(round).max().unwrap()
    }
    alone(|| assert!(peak() < 1_000_000, "{} nodes", peak()));
}

#[test]
fn making_one_type_collects_the_others() {
    alone(|| {
        drop(Odd::new(vec![Even::new(None)]));
        churn();
        assert_eq!((stats::<Odd>().nodes, stats::<Even>().nodes), (0, 0));
    });
}

#[test]
fn one_collect_frees_a_chain_a_million_deep() {
    alone(|| {
        let root = chain(1_000_000);
        assert_eq!(live::<Term>(), 1_000_001);
        drop(root);
        assert_eq!(live::<Term>(), 0);
    });
}

#[test]
fn one_collect_frees_a_chain_that_alternates_between_types() {
    alone(|| {
        let link = |even, _| Even::new(Some(Odd::new(vec![even])));
        drop((0..200_000).fold(Even::new(None), link));
        collect();
        assert_eq!((stats::<Odd>().nodes, stats::<Even>().nodes), (0, 0));
    });
}

#[test]
fn a_deep_chain_is_freed_without_being_asked() {
    alone(|| {
        let root = chain(200_000);
        let Term::Wrap(child) = root.get() else { unreachable!() };
        let (below, bottom) = (child.downgrade(), Term::leaf(0).downgrade());
        drop(root);
        (0..3).for_each(|_| churn());
        assert!(below.upgrade().is_none() && bottom.upgrade().is_none());
    });
}

#[test]
fn a_growing_memo_table_brings_on_a_collection() {
    static DROPPED: Counter = Counter::new();
    #[memo]
    fn result(key: usize) -> Arc<OnDrop> {
        _ = key;
        DROPPED.witness()
    }
    alone(|| {
        for key in 0..2_000_000 {
            result(key);
            assert!(key < DROPPED.get() + 1_000_000, "a million results are held");
        }
    });
}

#[test]
fn a_weak_handle_upgrades_until_its_node_is_collected() {
    alone(|| {
        let node = Term::leaf(1);
        let weak = node.downgrade();
        collect();
        assert!(weak.upgrade() == Some(node));
        let revived = weak.upgrade().expect("no collection has run");
        assert_eq!(live::<Term>(), 1);
        drop(revived);
        assert_eq!(live::<Term>(), 0);
        assert!(weak.upgrade().is_none());
    });
}

#[test]
fn a_weak_handle_never_leads_to_the_next_node_in_its_slot() {
    alone(|| {
        let old = leaves(0..10_000);
        let weak: Vec<_> = old.iter().map(Hc::downgrade).collect();
        let place = |node: &Hc<Term>| std::ptr::from_ref(node.get());
        let places: std::collections::HashSet<_> = old.iter().map(place).collect();
        drop(old);
        collect();
        let new = leaves(0..10_000);
        assert!(new.iter().any(|node| places.contains(&place(node))), "no slot was reused");
        assert!(weak.iter().all(|weak| weak.upgrade().is_none()));
    });
}

#[test]
fn a_value_without_fields_is_one_node_across_collections() {
    #[derive(PartialEq, Eq, Hash, HashCons)]
    enum Nat {
        Zero,
        Succ(Hc<Nat>),
    }
    alone(|| {
        let zero = Nat::zero();
        drop(Nat::succ(&zero));
        assert_eq!(live::<Nat>(), 1);
        assert!(zero == Hc::new(Nat::Zero));
        audit::<Nat>().unwrap();
    });
}

/// `.ci/sanitize` runs this to see that the sanitizer looks into the slab.
#[test]
#[cfg(hashcons_asan)]
#[ignore = "it is meant to be caught"]
#[expect(unsafe_code)]
fn planted_use_after_free() {
    let value = std::ptr::from_ref(Term::leaf(7).get());
    collect();
    // SAFETY: none. The node has been freed.
    std::hint::black_box(matches!(unsafe { &*value }, Term::Leaf(7)));
}
