//! Types and functions with parameters.

use crate::{Term, note_run, runs};
use hashcons_core::{Handle, HashCons, Hc, dag, memo};
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

#[derive(Debug, PartialEq, Eq, Hash, HashCons)]
enum List<T = u8> {
    Nil,
    Cons(T, Hc<Self>),
}

#[memo]
fn length<T: Eq + Hash + Send + Sync + 'static>(list: &Hc<List<T>>) -> usize {
    note_run();
    match list.get() {
        List::Nil => 0,
        List::Cons(_, rest) => 1 + length(rest),
    }
}

#[test]
fn type_arguments_are_inferred_and_may_be_handles() {
    let list = List::cons(Term::leaf(1), List::cons(Term::leaf(2), List::nil()));
    assert_eq!((length(&list), dag::size(&list)), (2, 5));
    assert_ne!(List::<u8>::nil().uid(), List::<i8>::nil().uid());
}

#[test]
fn each_instance_of_a_function_has_its_own_table() {
    #[memo]
    fn bytes<T, const COPIES: usize>() -> usize {
        note_run();
        COPIES * size_of::<T>()
    }
    let work = || {
        for _ in 0..2 {
            assert_eq!([bytes::<u8, 1>(), bytes::<u32, 1>(), bytes::<u8, 3>()], [1, 4, 3]);
        }
    };
    assert_eq!(runs(work), 3);
}

#[test]
fn a_function_may_be_generic_in_its_handle_or_value() {
    #[memo]
    fn same<H: Handle>(handle: &H) -> H {
        note_run();
        handle.clone()
    }
    #[memo]
    fn twice<T>(value: T) -> [T; 2]
    where
        T: Clone + Eq + Hash + Send + 'static,
    {
        note_run();
        [value.clone(), value]
    }
    let work = || {
        let leaf = Term::leaf(1);
        for _ in 0..2 {
            assert_eq!(twice(same(&leaf)), [leaf.clone(), leaf.clone()]);
            assert_eq!(twice("a"), ["a", "a"]);
        }
    };
    assert_eq!(runs(work), 3);
}

#[test]
fn const_parameters_and_defaults_reach_the_named_handle() {
    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    #[hashcons(handle = Trie)]
    enum Level<T: Copy = u8, const N: usize = 2> {
        Leaf(T),
        Branch([Trie<T, N>; N]),
        Skip(Trie<T, N>),
    }
    let leaf: Trie = Trie::leaf(1);
    assert_eq!(dag::size(&Trie::branch([leaf.clone(), Trie::skip(&leaf)])), 3);
    assert_eq!(*Trie::<char, 0>::branch([]), Level::Branch([]));
}

#[test]
fn a_parameter_needs_only_what_the_type_asks_of_it() {
    trait Language {
        type Operator: Eq + Hash + Send + Sync;
    }
    struct Arithmetic(PhantomData<*const u8>);
    impl Language for Arithmetic {
        type Operator = char;
    }

    #[derive(HashCons)]
    struct Call<L>(L::Operator, Vec<Hc<Self>>)
    where
        L: Language,
        Self: Sized;
    impl<L: Language> PartialEq for Call<L> {
        fn eq(&self, other: &Self) -> bool {
            (&self.0, &self.1) == (&other.0, &other.1)
        }
    }
    impl<L: Language> Eq for Call<L> {}
    impl<L: Language> Hash for Call<L> {
        fn hash<H: Hasher>(&self, state: &mut H) {
            (&self.0, &self.1).hash(state);
        }
    }
    let make = || Call::<Arithmetic>::new('-', vec![Call::new('1', Vec::new())]);
    assert_eq!(make().uid(), make().uid());
}

#[test]
fn generic_types_may_be_mutually_recursive_and_normalized() {
    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    #[hashcons(normalize = unwrap_single)]
    enum Tree<T> {
        Leaf(T),
        Group(Hc<Forest<T>>),
    }
    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    struct Forest<T>(Vec<Hc<Tree<T>>>);

    fn unwrap_single<T: Eq + Hash + Send + Sync + 'static>(tree: &Tree<T>) -> Option<Hc<Tree<T>>> {
        let Tree::Group(forest) = tree else { return None };
        (forest.0.len() == 1).then(|| forest.0[0].clone())
    }
    let leaf = Tree::leaf('a');
    assert_eq!(Tree::group(Forest::new(vec![leaf.clone()])), leaf);
    assert_eq!(dag::size(&Tree::group(Forest::new(vec![leaf; 2]))), 3);
}

#[test]
fn fixpoints_serve_generic_types_and_borrow_their_surroundings() {
    let weights = [10, 20];
    let list = List::cons(0_usize, List::cons(1, List::nil()));
    let total = List::<usize>::memo_fix(|total, list| match list.get() {
        List::Nil => 0,
        List::Cons(index, rest) => weights[*index] + total(rest),
    });
    let common = List::<usize>::memo_fix2(|common, a, b| match (a.get(), b.get()) {
        (List::Cons(x, a), List::Cons(y, b)) if x == y => 1 + common(a, b),
        _ => 0,
    });
    assert_eq!(total(&list), 30);
    assert_eq!(common(&list, &List::cons(0, List::nil())), 1);
}
