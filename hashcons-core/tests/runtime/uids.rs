//! The axioms in the docs of `Uid`, on random decision trees.

use crate::fixtures::{Term, leaves};
use crate::process::alone;
use hashcons_core::{HashCons, Hc, Uid, collect};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::collections::HashMap;

/// A tree that shares nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Plain {
    Leaf(bool),
    Node(u8, Box<Plain>, Box<Plain>),
}

#[derive(PartialEq, Eq, Hash, HashCons)]
enum Shared {
    False,
    True,
    Node(u8, Hc<Shared>, Hc<Shared>),
}

fn share(tree: &Plain) -> Hc<Shared> {
    match tree {
        Plain::Leaf(false) => Shared::false_(),
        Plain::Leaf(true) => Shared::true_(),
        Plain::Node(var, low, high) => Shared::node(*var, share(low), share(high)),
    }
}

fn unshare(node: &Hc<Shared>) -> Plain {
    match node.get() {
        Shared::False => Plain::Leaf(false),
        Shared::True => Plain::Leaf(true),
        Shared::Node(var, low, high) => {
            Plain::Node(*var, unshare(low).into(), unshare(high).into())
        }
    }
}

/// Small, so that equal trees are common.
fn tree() -> impl Strategy<Value = Plain> {
    any::<bool>().prop_map(Plain::Leaf).prop_recursive(3, 8, 2, |inner| {
        let node = |(var, low, high)| Plain::Node(var, Box::new(low), Box::new(high));
        (0..2_u8, inner.clone(), inner).prop_map(node)
    })
}

fn forest() -> impl Strategy<Value = Vec<Plain>> {
    prop::collection::vec(tree(), 2..20)
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn equality_of_uids_holds_exactly_between_a_uid_and_itself(trees in forest()) {
        let nodes: Vec<_> = trees.iter().map(share).collect();
        for (a, b) in nodes.iter().flat_map(|a| nodes.iter().map(move |b| (a, b))) {
            let same = std::ptr::eq(a.get(), b.get());
            prop_assert_eq!(a.uid() == b.uid(), same);
            prop_assert_eq!(a.uid().cmp(&b.uid()).is_eq(), same);
            prop_assert_eq!(a == b, same);
        }
    }

    #[test]
    fn a_new_node_has_the_given_fields(var: u8, low in tree(), high in tree()) {
        let (low, high) = (share(&low), share(&high));
        let node = Shared::node(var, &low, &high);
        prop_assert!(*node.get() == Shared::Node(var, low, high));
    }

    #[test]
    fn nodes_with_one_uid_are_the_same_whatever_is_collected_between(trees in forest()) {
        let mut seen = HashMap::<Uid, Plain>::new();
        for (i, tree) in trees.iter().enumerate() {
            let node = share(tree);
            prop_assert_eq!(&unshare(&node), tree);
            prop_assert_eq!(&*seen.entry(node.uid()).or_insert_with(|| tree.clone()), tree);
            if i % 4 == 0 {
                collect();
            }
        }
    }

    #[test]
    fn values_that_are_alive_together_have_one_uid_exactly_if_they_are_equal(trees in forest()) {
        let nodes: Vec<_> = trees.iter().map(share).collect();
        collect();
        for (tree, node) in trees.iter().zip(&nodes) {
            for other in &trees {
                prop_assert_eq!(node.uid() == share(other).uid(), tree == other);
            }
        }
    }
}

#[test]
fn a_uid_is_never_given_again_to_a_node_of_any_type() {
    #[derive(PartialEq, Eq, Hash, HashCons)]
    struct Twin(usize, usize, usize);
    alone(|| {
        let mut uids = std::collections::HashSet::new();
        for _ in 0..30 {
            assert!(leaves(0..4000).iter().all(|node: &Hc<Term>| uids.insert(node.uid())));
            assert!((0..4000).all(|key| uids.insert(Twin::new(key, 0, 0).uid())));
            collect();
        }
    });
}
