//! Where `#[derive(Rewrite)]` finds handles, and what happens to those that it can't.

use hashcons_core::dag::{self, Rewriter};
use hashcons_core::{HashCons, Hc, Rewrite};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fmt::Debug;
use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash, HashCons, Rewrite)]
struct Leaf(i32);

/// It knows nothing of rewriting.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Foreign<T = u8>(T);

fn negate(leaf: Hc<Leaf>) -> Hc<Leaf> {
    Leaf::new(-leaf.0)
}

/// Negating the leaves of `make(1, 2)` gives `make(-1, -2)`, in which they sort the other way.
fn assert_found<V: Rewrite + PartialEq + Debug>(make: impl Fn(Hc<Leaf>, Hc<Leaf>) -> V) {
    let [before, after] = [1, -1].map(|sign| make(Leaf::new(sign), Leaf::new(2 * sign)));
    assert_ne!(before, after);
    assert_eq!(dag::rewrite(&before, negate), after);
}

fn error_of(value: impl Rewrite) -> String {
    let outcome = catch_unwind(AssertUnwindSafe(|| dag::rewrite(&value, negate)));
    *outcome.err().unwrap().downcast().unwrap()
}

/// Tests a node with one field of each of these types.
macro_rules! in_fields {
    ($($type:ty: $make:expr;)*) => {$({
        #[derive(Debug, PartialEq, Eq, Hash, HashCons, Rewrite)]
        struct Holder($type);
        let make: fn(Hc<Leaf>, Hc<Leaf>) -> $type = $make;
        assert_found(|a, b| Hc::new(Holder(make(a, b))));
    })*};
}

#[test]
fn in_the_standard_containers() {
    in_fields! {
        Arc<[Hc<Leaf>]>: |a, b| [a, b].into();
        Box<[Option<Hc<Leaf>>; 2]>: |a, _| Box::new([None, Some(a)]);
        Box<[Hc<Leaf>]>: |a, _| [a].into();
        (u8, Arc<Hc<Leaf>>): |a, _| (0, a.into());
        VecDeque<Result<Hc<Leaf>, Hc<Leaf>>>: |a, b| [Ok(a), Err(b)].into();
        BTreeSet<Hc<Leaf>>: |a, b| [a, b].into();
        BTreeMap<Hc<Leaf>, Hc<Leaf>>: |a, b| [(a.clone(), b.clone()), (b, a)].into();
        Hc<Vec<(Hc<String>, Hc<Leaf>)>>: |a, _| Hc::new(vec![("a".into(), a)]);
    }
    assert_found(|a, b| HashMap::from([(a, HashSet::from([b]))]));
}

#[test]
fn behind_aliases_and_beside_types_that_are_only_clone() {
    type Alias = Hc<Leaf>;
    type Scope = BTreeMap<Foreign, Vec<(Alias, Option<Foreign>)>>;
    #[derive(Debug, PartialEq, Eq, Hash)]
    struct NotEvenClone;
    in_fields! {
        Alias: |a, _| a;
        Vec<(Foreign, Alias)>: |a, _| vec![(Foreign(0), a)];
        Scope: |a, b| [(Foreign(0), vec![(a, None), (b, Some(Foreign(1)))])].into();
        (Arc<NotEvenClone>, &'static Foreign, Alias): |a, _| (NotEvenClone.into(), &Foreign(0), a);
    }
}

#[test]
fn in_helper_types_which_may_borrow_recurse_or_be_packed() {
    #[derive(Debug, PartialEq, Eq, Hash, Rewrite)]
    enum Pattern {
        Any,
        Guard { test: Hc<Leaf>, rest: Box<Pattern> },
    }
    fn guard(test: Hc<Leaf>, rest: Pattern) -> Pattern {
        Pattern::Guard { test, rest: rest.into() }
    }
    #[derive(Clone, Copy, Debug, PartialEq, Rewrite)]
    #[repr(C, packed)]
    struct Packed(u8, f64);
    #[derive(Debug, PartialEq, Rewrite)]
    struct Pass<'a>(&'a Foreign, Packed, Vec<(&'a Foreign, Pattern)>);

    in_fields!(Vec<Pattern>: |a, b| vec![guard(a, guard(b, Pattern::Any))];);
    let local = Foreign(1);
    assert_found(|a, _| Pass(&local, Packed(1, 0.5), vec![(&local, guard(a, Pattern::Any))]));
}

#[test]
fn behind_type_parameters() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash, HashCons, Rewrite)]
    #[hashcons(handle = Tree)]
    enum Node<T: Ord, const N: usize> {
        Items([T; N], Foreign<u8>),
        Set(BTreeSet<T>),
        Nested(Tree<T, N>, Hc<Self>),
        Group(Hc<Forest<T, N>>),
    }
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash, HashCons, Rewrite)]
    struct Forest<T: Ord, const N: usize>(Vec<Tree<T, N>>);

    assert_found(|a, b| {
        let (items, set) = (Tree::items([vec![a.clone()]], Foreign(0)), [vec![a], vec![b]].into());
        Tree::group(Forest::new(vec![Tree::nested(items, Tree::set(set))]))
    });
}

#[test]
fn a_parameter_needs_only_what_its_use_does() {
    trait Language {
        type Operator;
    }
    #[derive(Debug, PartialEq)]
    struct Arithmetic;
    impl Language for Arithmetic {
        type Operator = Hc<Leaf>;
    }
    #[derive(Debug, PartialEq, Rewrite)]
    struct Rule<L: Language, Tag, Weight>(Option<L::Operator>, PhantomData<Tag>, Weight);
    #[derive(Debug, PartialEq, Rewrite)]
    struct Ranged<T>(std::ops::Range<T>, Hc<Leaf>);

    assert_found(|a, _| Rule::<Arithmetic, Foreign, _>(Some(a), PhantomData, 0.5));
    assert_found(|a, _| Ranged(0..1, a));
}

#[test]
fn sets_are_in_order_afterwards_and_what_became_equal_is_merged() {
    let set = Hc::new(BTreeSet::from([1, 2, 3].map(Leaf::new)));
    assert!(dag::rewrite(&set, negate).iter().map(|leaf| leaf.0).eq([-3, -2, -1]));
    assert_eq!(dag::rewrite(&set, |leaf: Hc<Leaf>| Leaf::new(leaf.0 / 2)).len(), 2);
    let map = BTreeMap::from([(Leaf::new(2), 'a'), (Leaf::new(3), 'b')]);
    assert_eq!(dag::rewrite(&map, |_: Hc<Leaf>| Leaf::new(0)), [(Leaf::new(0), 'b')].into());
}

#[test]
fn an_unchanged_arc_stays_shared() {
    let before = (Arc::new(Leaf::new(0)), Leaf::new(1));
    assert!(Arc::ptr_eq(&dag::rewrite(&before, negate).0, &before.0));
}

#[test]
fn a_node_type_needs_no_rewrite_unless_something_in_it_is_to_be_replaced() {
    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    #[hashcons(handle = Sort)]
    enum Kind {
        Int,
        Array(Sort),
        Sized(Hc<Leaf>),
    }
    #[derive(Debug, PartialEq, Eq, Hash, HashCons, Rewrite)]
    struct Typed(Sort, Hc<Leaf>);

    assert_found(|a, _| Typed::new(Sort::array(Sort::int()), a));
    let lifted = dag::rewrite(&Typed::new(Sort::int(), Leaf::new(0)), |s: Sort| Sort::array(s));
    assert_eq!(lifted.0, Sort::array(Sort::int()));
    let error = error_of(Typed::new(Sort::array(Sort::sized(Leaf::new(1))), Leaf::new(1)));
    assert!(error.contains("Kind` must derive `Rewrite`"), "{error}");
}

#[test]
fn a_handle_out_of_reach_is_an_error_that_names_the_type() {
    #[derive(PartialEq, Eq, Hash, HashCons, Rewrite)]
    struct Node(Hc<Leaf>, Foreign<Option<Hc<Leaf>>>);
    #[derive(Rewrite)]
    struct Plain(Vec<Foreign<Hc<Leaf>>>);

    let leaf = Leaf::new(1);
    assert!(dag::rewrite(&Node::new(&leaf, Foreign(None)), negate).0 == Leaf::new(-1));
    let in_node = error_of(Node::new(&leaf, Foreign(Some(leaf.clone()))));
    assert!(in_node.contains("::Node`"), "{in_node}");
    for error in [in_node, error_of(Plain(vec![Foreign(leaf)]))] {
        assert!(error.starts_with("rewriting cannot reach a handle to `derive::rewriting::Leaf`"));
        assert!(error.contains("`derive::rewriting::Foreign<"), "{error}");
    }
}

#[test]
fn a_hand_written_impl_is_used_and_held_to_its_hash() {
    #[derive(Debug, PartialEq, Eq, Hash)]
    struct FirstOnly(Hc<Leaf>, Option<Hc<Leaf>>);
    impl Rewrite for FirstOnly {
        fn rewrite(value: &Self, rewriter: &mut Rewriter<'_>) -> Self {
            FirstOnly(Rewrite::rewrite(&value.0, rewriter), value.1.clone())
        }
    }
    assert_found(|a, _| Hc::new((FirstOnly(a, None),)));
    let error = error_of(Hc::new((FirstOnly(Leaf::new(1), Some(Leaf::new(2))),)));
    assert!(error.contains("FirstOnly` must"), "{error}");
}
