//! Normal-order reduction under `#[memo]`. The peers' `naive::lambda` is the same by hand.

use Node::{App, Lam, Var};
use hashcons_core::{HashCons, memo};
use workloads::lambda::View;

#[derive(PartialEq, Eq, Hash, HashCons)]
#[hashcons(handle = Term)]
pub enum Node {
    Var(u32),
    Lam(Term),
    App(Term, Term),
}

impl workloads::lambda::Term for Term {
    fn var(index: u32) -> Term {
        Term::var(index)
    }
    fn lam(body: Term) -> Term {
        Term::lam(body)
    }
    fn app(function: Term, argument: Term) -> Term {
        Term::app(function, argument)
    }
    fn view(&self) -> View<'_, Term> {
        match self.get() {
            Var(index) => View::Var(*index),
            Lam(body) => View::Lam(body),
            App(function, argument) => View::App(function, argument),
        }
    }
}

/// Adds `by` to the variables from `from` up.
#[memo]
fn lift(term: &Term, by: u32, from: u32) -> Term {
    match term.get() {
        Var(index) if *index < from => term.clone(),
        Var(index) => Term::var(index + by),
        Lam(body) => Term::lam(lift(body, by, from + 1)),
        App(f, x) => Term::app(lift(f, by, from), lift(x, by, from)),
    }
}

/// Puts `value` for the variable `depth`, whose binder goes.
#[memo]
fn substitute(term: &Term, depth: u32, value: &Term) -> Term {
    match term.get() {
        Var(index) if *index < depth => term.clone(),
        Var(index) if *index == depth => lift(value, depth, 0),
        Var(index) => Term::var(index - 1),
        Lam(body) => Term::lam(substitute(body, depth + 1, value)),
        App(f, x) => Term::app(substitute(f, depth, value), substitute(x, depth, value)),
    }
}

/// The weak head normal form.
#[memo]
fn head(term: &Term) -> Term {
    let App(f, x) = term.get() else { return term.clone() };
    let f = head(f);
    match f.get() {
        Lam(body) => head(&substitute(body, 0, x)),
        _ => Term::app(f, x),
    }
}

#[memo]
pub fn normal(term: &Term) -> Term {
    let term = head(term);
    match term.get() {
        Var(_) => term,
        Lam(body) => Term::lam(normal(body)),
        App(f, x) => Term::app(normal(f), normal(x)),
    }
}
