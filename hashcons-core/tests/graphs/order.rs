use crate::terms::*;
use hashcons_core::{HashCons, Hc, collect, dag};
use proptest::prelude::*;
use std::cell::Cell;
use std::cmp::Ordering;

thread_local!(static COMPARISONS: Cell<usize> = const { Cell::new(0) });

/// Compares the costly way: `<` and then `>`, and with no regard to `note`.
#[derive(PartialEq, Eq, Hash, HashCons)]
struct Costly {
    key: u8,
    note: u8,
    children: Vec<Hc<Costly>>,
}

impl PartialOrd for Costly {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        COMPARISONS.set(COMPARISONS.get() + 1);
        assert!(COMPARISONS.get() < 100_000 && self.key != u8::MAX);
        if self.children < other.children {
            Some(Ordering::Less)
        } else if self.children > other.children {
            Some(Ordering::Greater)
        } else {
            self.key.partial_cmp(&other.key)
        }
    }
}

fn costly(key: u8, note: u8) -> Hc<Costly> {
    (0..200).fold(Costly::new(key, note, vec![]), |c, _| Costly::new(0, 0, vec![c.clone(), c]))
}

#[test]
fn a_hand_written_order_is_never_exponential() {
    assert_eq!(costly(2, 0).partial_cmp(&costly(1, 0)), Some(Ordering::Greater));
    assert_eq!(costly(1, 1).partial_cmp(&costly(1, 2)), Some(Ordering::Equal));
    assert!(COMPARISONS.get() < 600);
}

#[test]
fn comparing_works_after_a_panic_in_a_comparison() {
    assert!(std::panic::catch_unwind(|| costly(u8::MAX, 0) < costly(1, 0)).is_err());
    assert!(costly(1, 0) < costly(2, 0));
}

#[test]
fn a_comparison_looks_only_at_the_path_to_the_first_difference() {
    #[derive(PartialEq, Eq, Hash)]
    struct Counted(u8);
    impl PartialOrd for Counted {
        fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
            COMPARISONS.set(COMPARISONS.get() + 1);
            self.0.partial_cmp(&other.0)
        }
    }
    #[derive(PartialEq, Eq, PartialOrd, Hash, HashCons)]
    struct Fork(Counted, Vec<Hc<Fork>>);

    let fork = |children| Fork::new(Counted(0), children);
    let common = (0..100).fold(fork(vec![]), |f, _| fork(vec![f.clone(), f]));
    let [a, b] = [1, 2].map(|leaf| {
        let leaf = Fork::new(Counted(leaf), vec![]);
        (0..10).fold(leaf, |f, _| fork(vec![common.clone(), f.clone(), f]))
    });
    assert!(a < b);
    assert_eq!(COMPARISONS.get(), 11);
}

#[test]
fn deep_terms_compare_on_a_small_stack() {
    on_small_stack(|| {
        assert_eq!(long_list(0).cmp(&long_list(1)), Ordering::Less);
        assert!(Stmt::return_(chain(DEEP, 1)) > Stmt::return_(chain(DEEP, 0)));
    });
}

#[test]
fn sorting_and_output_do_not_depend_on_when_terms_were_made_or_collected() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash, HashCons)]
    #[cfg_attr(feature = "serde", derive(serde::Serialize))]
    struct Number(u32, std::collections::BTreeSet<Hc<Number>>);

    fn divisors(n: u32) -> Hc<Number> {
        Number::new(n % 5, (1..n).filter(|&d| n.is_multiple_of(d)).map(divisors).collect())
    }
    let output = |stride: u32, collect_every: u32| {
        collect();
        assert_eq!(hashcons_core::stats::<Number>().nodes, 0);
        let mut terms = Vec::new();
        for step in 0..61 {
            terms.push(divisors(step * stride % 61));
            drop(divisors(100 + step));
            if step % collect_every == 0 {
                collect();
            }
        }
        terms.sort();
        let all = Number::new(9, terms.iter().cloned().collect());
        let text = format!("{terms:?}{all:#?}{}{}", dag::listing(&all), dag::dot(&all));
        #[cfg(feature = "serde")]
        let text = text + &serde_json::to_string(&dag::Shared(terms)).unwrap();
        text
    };
    let first = output(1, 100);
    assert_eq!(output(60, 100), first);
    assert_eq!(output(17, 20), first);
}

/// An order of unshared trees that matches the derived one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Unfolded(u8, i64, Vec<Unfolded>);

fn unfold(e: &Hc<Expr>) -> Unfolded {
    let (variant, children) = match e.get() {
        Expr::Num(n) => return Unfolded(0, *n, vec![]),
        Expr::Var(_) => (1, vec![]),
        Expr::Add(a, b) => (2, vec![a, b]),
        Expr::Call(_, arguments) => (3, arguments.iter().collect()),
        Expr::Block(statement) => match statement.get() {
            Statement::Skip => (4, vec![]),
            Statement::Return(e) => (5, vec![e]),
            Statement::If { test, then, otherwise } => {
                (6, [test, then].into_iter().chain(otherwise).collect())
            }
        },
    };
    Unfolded(variant, 0, children.into_iter().map(unfold).collect())
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn handles_are_ordered_as_their_unshared_trees(recipe in recipes()) {
        let terms: Vec<_> = cook(&recipe).into_iter().map(|e| (unfold(&e), e)).collect();
        for (tree_a, a) in &terms {
            for (tree_b, b) in &terms {
                prop_assert_eq!(a.cmp(b), tree_a.cmp(tree_b));
                prop_assert_eq!(a.partial_cmp(b), Some(a.cmp(b)));
            }
        }
    }
}
