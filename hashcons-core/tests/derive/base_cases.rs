//! Trying base cases before the lookup changes nothing that a program can see.

use crate::{Term, doubled, note_run, runs};
use hashcons_core::{Hc, Limit, memo};
use std::time::Duration;

#[test]
fn a_base_case_does_not_overtake_an_earlier_arm() {
    #[memo]
    fn classify(a: &Hc<Term>, b: &Hc<Term>) -> i32 {
        use Term::{Leaf, Pair};
        match (a.get(), b.get()) {
            #[cfg(false)]
            (Missing, _) => 0,
            (Leaf(n @ 7), _) => n.cast_signed(),
            _ if a == b => -1,
            (Leaf(n), _) if *n > 7 => 1,
            (Leaf(_), _) => 2,
            (Pair(..), _) => 3,
        }
    }
    let pairs = [(7, 7), (8, 8), (8, 0), (1, 0)];
    assert_eq!(pairs.map(|(a, b)| classify(&Term::leaf(a), &Term::leaf(b))), [7, -1, 1, 2]);
}

#[test]
fn a_binding_that_shadows_an_argument_is_respected() {
    #[memo]
    fn left(term: &Hc<Term>, other: &Hc<Term>) -> Hc<Term> {
        if term == other {
            return other.clone();
        }
        match term.get() {
            Term::Pair(term, _) => term.clone(),
            Term::Leaf(_) => other.clone(),
        }
    }
    assert_eq!(left(&doubled(2), &doubled(2)), doubled(2));
    assert_eq!(left(&doubled(2), &doubled(5)), doubled(1));
    assert_eq!(left(&doubled(0), &doubled(5)), doubled(5));
}

#[test]
fn a_guard_with_an_effect_runs_once() {
    #[memo]
    fn is_leaf(term: &Hc<Term>) -> bool {
        match term.get() {
            _ if {
                note_run();
                false
            } =>
            {
                false
            }
            Term::Leaf(_) => true,
            Term::Pair(..) => false,
        }
    }
    let _alive = doubled(0);
    assert_eq!(runs(|| assert!(is_leaf(&doubled(0)) && is_leaf(&doubled(0)))), 1);
}

#[test]
fn the_get_of_a_plain_value_runs_once() {
    #[derive(Clone, PartialEq, Eq, Hash)]
    struct Noisy(u8);
    impl Noisy {
        fn get(&self) -> u8 {
            note_run();
            self.0
        }
    }
    #[memo]
    fn name(number: &Noisy) -> &'static str {
        match number.get() {
            0 => "none",
            1 => "one",
            _ => "many",
        }
    }
    assert_eq!(runs(|| assert_eq!([name(&Noisy(0)), name(&Noisy(0))], ["none"; 2])), 1);
}

#[test]
fn a_base_case_still_checks_the_limits() {
    #[memo]
    fn is_pair(term: &Hc<Term>) -> bool {
        match term.get() {
            Term::Leaf(_) => false,
            Term::Pair(..) => true,
        }
    }
    let leaf = doubled(0);
    let work = || (0..100_000_000).any(|_| is_pair(&leaf));
    assert!(Limit::new().time(Duration::ZERO).run(work).is_err());
}
