//! The examples that introduce the library, as they are published.

use hashcons_core::{HashCons, Hc, memo};
use std::collections::HashMap;

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash, HashCons)]
pub enum Expr {
    Num(i64),
    Var(String),
    Add(Hc<Expr>, Hc<Expr>),
    If { test: Hc<Expr>, then: Hc<Expr>, otherwise: Option<Hc<Expr>> },
    Call(String, Vec<Hc<Expr>>),
}

#[memo]
fn depth(e: &Hc<Expr>) -> usize {
    match e.get() {
        Expr::Add(a, b) => 1 + depth(a).max(depth(b)),
        _ => 0,
    }
}

#[test]
fn equal_terms_are_one_node() {
    let x = Expr::var("x");
    let twice = Expr::add(&x, &x);
    assert_eq!(twice, Expr::add(Expr::var("x"), x));
    assert_eq!(depth(&twice), 1);
}

#[test]
fn a_fixpoint_captures_its_surroundings() {
    let twice = Expr::add(Expr::var("x"), Expr::var("x"));
    let env = HashMap::from([("x", 2)]);
    let eval = Expr::memo_fix(|eval, e| match e.get() {
        Expr::Num(n) => *n,
        Expr::Var(name) => env[name.as_str()],
        Expr::Add(a, b) => i64::wrapping_add(eval(a), eval(b)),
        _ => todo!(),
    });
    assert_eq!(eval(&twice), 4);
}

pub type Var = u32;

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash, HashCons)]
#[hashcons(handle = Bdd, normalize = reduce)]
pub enum Tree {
    False,
    True,
    Node { var: Var, low: Bdd, high: Bdd },
}

fn reduce(tree: &Tree) -> Option<Bdd> {
    match tree {
        Tree::Node { low, high, .. } if low == high => Some(low.clone()),
        _ => None,
    }
}

fn split<'a>(a: &'a Bdd, b: &'a Bdd) -> (Var, [&'a Bdd; 2], [&'a Bdd; 2]) {
    let top = |f: &Bdd| if let Tree::Node { var, .. } = f.get() { *var } else { Var::MAX };
    let first = top(a).min(top(b));
    let branches = |f: &'a Bdd| match f.get() {
        Tree::Node { var, low, high } if *var == first => [low, high],
        _ => [f, f],
    };
    (first, branches(a), branches(b))
}

#[memo(commutative)]
fn and(a: &Bdd, b: &Bdd) -> Bdd {
    use Tree::{False, True};
    match (a.get(), b.get()) {
        (False, _) | (_, True) => a.clone(),
        (True, _) | (_, False) => b.clone(),
        _ => {
            let (var, [a0, a1], [b0, b1]) = split(a, b);
            Bdd::node(var, and(a0, b0), and(a1, b1))
        }
    }
}

#[test]
fn textbook_conjunction_gives_reduced_diagrams() {
    let (no, yes) = (Bdd::false_(), Bdd::true_());
    let (x, y) = (Bdd::node(0, &no, &yes), Bdd::node(1, &no, &yes));
    assert_eq!(and(&y, &x), Bdd::node(0, &no, &y));
    assert_eq!(and(&x, &Bdd::node(0, &yes, &no)), no);
}
