//! `handle = Name`.

use crate::{note_run, runs};
use hashcons_core::{HashCons, Hc, dag, memo};
use std::collections::HashSet;
use std::fmt;

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash, HashCons)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[hashcons(handle = Nat)]
enum Peano {
    Zero,
    Succ(Nat),
    Double(Hc<Self>),
}

impl Nat {
    #[memo]
    fn value(&self) -> u32 {
        note_run();
        match self.get() {
            Peano::Zero => 0,
            Peano::Succ(n) => n.value() + 1,
            Peano::Double(n) => Nat::from(n).value() + Nat::from(n).value(),
        }
    }
}

impl fmt::Display for Nat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value().fmt(f)
    }
}

fn one() -> Nat {
    Nat::succ(Nat::zero())
}

#[test]
fn it_is_one_word_and_converts_both_ways() {
    assert_eq!(size_of::<Option<Nat>>(), size_of::<usize>());
    let plain = Hc::new(Peano::Succ(Nat::zero()));
    assert_eq!(Hc::from(one()), plain);
    assert_eq!(Nat::succ(&plain), Nat::succ(one()));
    assert_eq!(Nat::double(&plain), Nat::double(one()));
    assert_eq!(Nat::from(plain), one());
}

#[test]
fn it_has_the_methods_and_traits_of_a_plain_handle() {
    let (named, plain) = (one(), Hc::from(one()));
    assert_eq!(named.uid(), plain.uid());
    assert_eq!([named.get(), &*named, named.as_ref()], [plain.get(); 3]);
    assert_eq!(named.downgrade().upgrade(), Some(one()));
    assert_eq!(format!("{named:?}"), format!("{plain:?}"));
    assert_eq!(HashSet::from([one(), one(), Nat::zero()]).len(), 2);
    assert_eq!([Nat::double(one()), one(), Nat::zero()].iter().min(), Some(&Nat::zero()));
    assert_eq!(dag::size(&named), 2);
}

#[test]
fn its_owner_can_give_it_memoized_methods_and_traits() {
    let work = || assert_eq!((0..20).fold(one(), |n, _| Nat::double(n)).to_string(), "1048576");
    assert_eq!(runs(work), 22);
}

#[test]
fn it_carries_the_fixpoints() {
    let odd = Nat::memo_fix(|odd, n| matches!(n.get(), Peano::Succ(n) if !bool::clone(&odd(n))));
    let later = Nat::memo_fix2(|_, a, b| a.max(b).clone());
    assert!(odd(&one()) && !odd(&Nat::succ(one())));
    assert_eq!(later(&Nat::zero(), &one()), one());
}

#[test]
fn it_asks_for_no_trait_that_the_type_lacks() {
    #[derive(PartialEq, Eq, Hash, HashCons)]
    #[hashcons(handle = Symbol)]
    struct Text(String);
    assert!(Symbol::new("a") == Symbol::new("a") && Symbol::new("a") != Symbol::new("b"));
}

#[test]
fn its_owner_can_write_new() {
    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    #[hashcons(handle = Keyword, skip)]
    struct Text(String);
    impl Keyword {
        fn new(text: &str) -> Keyword {
            Hc::new(Text(text.to_lowercase())).into()
        }
    }
    assert_eq!(Keyword::new("IF"), Keyword::new("if"));
}

#[test]
fn constructors_may_have_the_names_of_trait_methods() {
    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    #[hashcons(handle = Op)]
    enum Kind {
        New,
        Clone(Op),
        Eq(Op, Op),
        From(Op),
        Into(Op),
        Deref(Op),
        Hash(Op),
    }
    let new = Op::new();
    let op = Op::eq(Op::clone(&new), Op::from(Op::into(Op::deref(Op::hash(new.clone())))));
    assert_eq!(dag::size(&op), 7);
}

#[cfg(feature = "serde")]
#[test]
fn it_is_saved_as_a_plain_handle_is() {
    let text = serde_json::to_string(&one()).unwrap();
    assert_eq!(text, serde_json::to_string(&Hc::from(one())).unwrap());
    assert_eq!(serde_json::from_str::<Nat>(&text).unwrap(), one());
}
