use super::{Id, Node, Store};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use std::collections::BTreeSet;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Rose(u8, Vec<Id>);

impl Node for Rose {
    fn children(&self) -> impl IntoIterator<Item = Id> {
        self.1.iter().copied()
    }
}

/// Labels, each with choices among the nodes before it.
fn plans() -> impl Strategy<Value = Vec<(u8, Vec<Index>)>> {
    prop::collection::vec((0..3_u8, prop::collection::vec(any::<Index>(), 0..3)), 1..40)
}

fn build(store: &mut Store<Rose>, plan: &[(u8, Vec<Index>)]) -> Vec<(Id, Rose)> {
    let mut made = vec![(store.intern(Rose(0, Vec::new())), Rose(0, Vec::new()))];
    for (label, choices) in plan {
        let node = Rose(*label, choices.iter().map(|choice| choice.get(&made).0).collect());
        made.push((store.intern(node.clone()), node));
    }
    made
}

fn chain(length: usize) -> (Store<Rose>, Id) {
    let mut store = Store::new();
    let end = store.intern(Rose(0, Vec::new()));
    let top = (1..length).fold(end, |below, _| store.intern(Rose(0, vec![below, below])));
    (store, top)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn ids_number_the_distinct_nodes_in_order_of_arrival(plan in plans()) {
        let (mut store, mut distinct) = (Store::new(), Vec::new());
        for (id, node) in build(&mut store, &plan) {
            if !distinct.contains(&node) {
                distinct.push(node.clone());
            }
            prop_assert_eq!(&distinct[usize::try_from(u64::from(id))?], &node);
            prop_assert_eq!((store.find(&node), &store[id]), (Some(id), &node));
        }
        prop_assert!(store.iter().map(|(_, node)| node).eq(&distinct));
        prop_assert!(store.well_formed());
    }

    #[test]
    fn a_store_only_grows_and_its_snapshots_stay(first in plans(), second in plans()) {
        let mut store = Store::new();
        build(&mut store, &first);
        let (snapshot, text) = (store.clone(), format!("{store:?}"));
        build(&mut store, &second);
        prop_assert!(store.iter().take(snapshot.len()).eq(snapshot.iter()));
        prop_assert_eq!(format!("{snapshot:?}"), text);
        prop_assert!(snapshot.well_formed());
    }

    #[test]
    fn compaction_keeps_exactly_what_is_reachable(plan in plans(), roots: [Index; 2]) {
        let mut store = Store::new();
        let made = build(&mut store, &plan);
        let roots = roots.map(|root| root.get(&made).0);
        let (mut expected, mut waiting) = (BTreeSet::new(), roots.to_vec());
        while let Some(id) = waiting.pop() {
            if expected.insert(id) {
                waiting.extend(&store[id].1);
            }
        }
        let mut kept = store.compact(roots);
        prop_assert!(kept.iter().eq(expected.iter().map(|&id| (id, &store[id]))));
        prop_assert_eq!(store.get(kept.intern(Rose(9, Vec::new()))), None);
        prop_assert!(kept.well_formed());
    }
}

#[test]
fn a_snapshot_copies_nothing() {
    let (store, _) = chain(1000);
    let snapshot = store.clone();
    assert!(snapshot.graph.ptr_eq(&store.graph) && snapshot.inverse.ptr_eq(&store.inverse));
}

#[test]
fn depth_is_no_limit() {
    let (store, top) = chain(100_000);
    assert_eq!(store.compact([top]).len(), 100_000);
    assert!(store.compact([]).is_empty());
}

#[test]
#[should_panic(expected = "node %1 is not in this store")]
fn a_child_that_was_compacted_away_is_refused() {
    let (store, top) = chain(2);
    store.compact([]).intern(Rose(0, vec![top]));
}

#[test]
fn each_broken_invariant_is_noticed() {
    let faults: [fn(&mut Store<Rose>); 5] = [
        |store| store.next = Id(2),
        |store| store.insert(Id(2), Rose(1, Vec::new())),
        |store| store.inverse.insert_mut(Rose(0, Vec::new()), Id(1)),
        |store| {
            store.graph.remove_mut(&Id(0));
            store.inverse.remove_mut(&Rose(0, Vec::new()));
        },
        |store| {
            store.insert(Id(3), Rose(0, vec![Id(3)]));
            store.next = Id(4);
        },
    ];
    for (number, fault) in faults.iter().enumerate() {
        let (mut store, _) = chain(3);
        assert!(store.well_formed());
        fault(&mut store);
        assert!(!store.well_formed(), "fault {number}");
    }
}
