//! Payloads whose `Hash`, `Eq` or `normalize` misbehave, and input that is chosen to collide.

use crate::fixtures::{Counter, Term, churn, leaves, live, panic_of};
use crate::process::{alone, output_of, this_program};
use hashcons_core::{HashCons, Hc, audit, collect, memo};
use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::panic::catch_unwind;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

type Hook = Cell<Option<fn()>>;

thread_local! {
    static IN_NEXT_HASH: Hook = const { Cell::new(None) };
    static IN_NEXT_EQ: Hook = const { Cell::new(None) };
}

/// Its `Hash` and `Eq` clone and drop a handle, and run the hooks.
#[derive(Clone, HashCons)]
struct Hooked(Hc<Term>);

impl Hash for Hooked {
    fn hash<H: Hasher>(&self, state: &mut H) {
        IN_NEXT_HASH.take().inspect(|hook| hook());
        self.0.clone().hash(state);
    }
}

impl PartialEq for Hooked {
    fn eq(&self, other: &Hooked) -> bool {
        IN_NEXT_EQ.take().inspect(|hook| hook());
        self.0.clone() == other.0.downgrade().upgrade().unwrap()
    }
}

impl Eq for Hooked {}

fn hooked() -> Hc<Hooked> {
    Hooked::new(Term::leaf(1))
}

/// `original` is still the one node of its value, and nothing else is held.
fn assert_unharmed(original: Hc<Hooked>) {
    assert!(IN_NEXT_HASH.get().is_none() && IN_NEXT_EQ.get().is_none(), "a hook never ran");
    assert!(original == hooked());
    audit::<Hooked>().unwrap();
    drop(original);
    assert_eq!((live::<Hooked>(), live::<Term>()), (0, 0));
}

#[test]
fn a_panic_in_hash_or_eq_leaves_the_table_usable() {
    alone(|| {
        for hook in [&IN_NEXT_HASH, &IN_NEXT_EQ] {
            let original = hooked();
            hook.set(Some(|| panic!("in a hook")));
            assert_eq!(panic_of(hooked), "in a hook");
            assert_unharmed(original);
        }
    });
}

#[test]
fn using_the_runtime_in_hash_or_eq_works_or_panics() {
    #[memo]
    fn remembered() -> Hc<Hooked> {
        hooked()
    }
    alone(|| {
        let uses: [fn(); _] = [
            || drop(hooked()),
            || drop(remembered()),
            || audit::<Hooked>().unwrap(),
            churn,
            collect,
        ];
        for hook in [&IN_NEXT_HASH, &IN_NEXT_EQ] {
            for used in uses {
                let original = hooked();
                hook.set(Some(used));
                assert!(catch_unwind(hooked).ok().is_none_or(|node| node == original));
                assert_unharmed(original);
            }
        }
    });
}

#[test]
fn the_hash_or_eq_of_a_memoized_argument_may_panic_or_collect() {
    #[memo]
    fn child(argument: &Hooked) -> Hc<Term> {
        argument.0.clone()
    }
    alone(|| {
        for hook in [&IN_NEXT_HASH, &IN_NEXT_EQ] {
            let original = hooked();
            child(original.get());
            hook.set(Some(|| panic!("in a hook")));
            assert_eq!(panic_of(|| child(original.get())), "in a hook");
            hook.set(Some(collect));
            assert!(child(original.get()) == original.0);
            assert_unharmed(original);
        }
    });
}

#[test]
fn a_panic_in_normalize_leaves_the_table_usable() {
    #[derive(PartialEq, Eq, Hash, HashCons)]
    #[hashcons(normalize = refuse_zero)]
    struct Ratio(Hc<Term>, u8);
    fn refuse_zero(ratio: &Ratio) -> Option<Hc<Ratio>> {
        assert!(ratio.1 != 0, "by zero");
        None
    }
    alone(|| {
        assert_eq!(panic_of(|| Ratio::new(Term::leaf(1), 0)), "by zero");
        assert!(Ratio::new(Term::leaf(1), 2) == Ratio::new(Term::leaf(1), 2));
        assert_eq!((live::<Ratio>(), live::<Term>()), (0, 0));
    });
}

/// A field with the `Hash` and `Eq` that a test gives it.
macro_rules! field {
    ($name:ident($type:ty), hash: $hash:expr, eq: $eq:expr) => {
        #[derive(HashCons)]
        struct $name($type);
        impl Hash for $name {
            fn hash<H: Hasher>(&self, state: &mut H) {
                let hash: fn(&$type) -> usize = $hash;
                state.write_usize(hash(&self.0));
            }
        }
        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                let eq: fn(&$type, &$type) -> bool = $eq;
                eq(&self.0, &other.0)
            }
        }
        impl Eq for $name {}
    };
}

/// Makes, reads and drops nodes that own memory, with collections in between.
fn assert_sound<T: HashCons>(new: fn(String) -> T, text: fn(&T) -> &str) {
    for _ in 0..3 {
        let nodes: Vec<_> = (0..1000).map(|i| Hc::new(new(format!("n{}", i % 300)))).collect();
        let kept: Vec<_> = nodes.into_iter().step_by(3).collect();
        assert!(live::<T>() <= kept.len());
        assert!(kept.iter().all(|node| text(node).starts_with('n')));
    }
    assert_eq!(live::<T>(), 0);
}

#[test]
fn a_hash_or_eq_that_lies_is_never_unsound_and_leaks_nothing() {
    static CALLS: Counter = Counter::new();
    field!(Drifting(String), hash: |_| CALLS.bump(), eq: String::eq);
    field!(Unequal(String), hash: String::len, eq: |_, _| false);
    field!(AllEqual(String), hash: String::len, eq: |_, _| true);
    field!(Fickle(String), hash: |_| CALLS.bump() % 7, eq: |_, _| CALLS.bump().is_multiple_of(5));
    alone(|| {
        assert_sound(Drifting, |node| &node.0);
        assert_sound(Unequal, |node| &node.0);
        assert_sound(AllEqual, |node| &node.0);
        assert_sound(Fickle, |node| &node.0);
    });
}

#[test]
fn a_constant_hash_still_gives_one_node_a_value() {
    field!(Colliding(usize), hash: |_| 0, eq: usize::eq);
    let nodes: Vec<_> = (0..500).map(Colliding::new).collect();
    assert!((0..500).all(|key| nodes[key].0 == key && nodes[key] == Colliding::new(key)));
    audit::<Colliding>().unwrap();
}

#[test]
fn audit_reports_payloads_that_became_equal() {
    field!(Mutable(AtomicUsize), hash: |n| n.load(Relaxed), eq: |a, b| a.load(Relaxed) == b.load(Relaxed));
    let nodes = [1, 2].map(|key| Mutable::new(AtomicUsize::new(key)));
    audit::<Mutable>().unwrap();
    nodes[1].0.store(1, Relaxed);
    let message = audit::<Mutable>().unwrap_err().to_string();
    assert!(message.contains("Mutable") && message.contains("equal"), "{message}");
}

#[test]
fn audit_reports_equal_nodes_whose_hash_covers_more_than_eq() {
    field!(Located((usize, usize)), hash: |(key, line)| key + 100 * line, eq: |a, b| a.0 == b.0);
    let first = Located::new((1, 0));
    let _second = (1..100).map(|line| Located::new((1, line))).find(|node| *node != first).unwrap();
    assert!((0..10).all(|_| audit::<Located>().is_err()));
}

#[test]
fn regular_keys_cost_a_few_comparisons_each() {
    static COMPARISONS: Counter = Counter::new();
    field!(Key(usize), hash: |key| *key, eq: |a, b| {
        COMPARISONS.bump();
        a == b
    });
    let keys = (0..usize::BITS - 12).flat_map(|shift| (0..1024).map(move |i| (2 * i + 1) << shift));
    let nodes: Vec<_> = keys.map(Key::new).collect();
    assert!(COMPARISONS.get() < 2 * nodes.len(), "{} comparisons", COMPARISONS.get());
}

#[test]
fn the_parents_of_one_child_cost_a_few_comparisons_each() {
    static COMPARISONS: Counter = Counter::new();
    field!(Probe(()), hash: |()| 0, eq: |(), ()| {
        COMPARISONS.bump();
        true
    });
    #[derive(PartialEq, Eq, Hash, HashCons)]
    struct Parent(Probe, Hc<Term>, Hc<Term>);
    alone(|| {
        let (others, youngest) = (leaves(0..100_000), Term::leaf(100_000));
        let parent = |other| Parent::new(Probe(()), other, &youngest);
        let parents: Vec<_> = others.iter().map(parent).collect();
        assert!(COMPARISONS.get() < 2 * parents.len(), "{} comparisons", COMPARISONS.get());
    });
}

#[test]
fn tables_and_memo_tables_are_seeded_anew_in_each_process() {
    #[derive(Clone, PartialEq, HashCons)]
    struct Spy(&'static str);
    impl Eq for Spy {}
    impl Hash for Spy {
        fn hash<H: Hasher>(&self, state: &mut H) {
            self.0.hash(state);
            println!("\n{} {}", self.0, state.finish());
        }
    }
    #[memo]
    fn length(spy: &Spy) -> usize {
        spy.0.len()
    }
    let spy = || drop((Spy::new("table:"), length(&Spy("memo:"))));
    let Some(first) = output_of(this_program(), spy) else { return };
    let second = output_of(this_program(), spy).unwrap();
    for label in ["table:", "memo:"] {
        let hash = |output: &str| output.lines().find(|l| l.starts_with(label)).unwrap().to_owned();
        assert_ne!(hash(&first), hash(&second));
    }
}
