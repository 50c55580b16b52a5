//! A user's program, which `.ci/outside` builds as a crate of its own.

#![deny(warnings)]
#![forbid(unsafe_code)]

use bdd::Bdd;
use hashcons_core::{HashCons, Hc, Limit, LimitExceeded, audit, collect, dag, memo, stats};
use std::collections::HashMap;
use std::time::Duration;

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

fn terms() {
    let x = Expr::var("x");
    let twice = Expr::add(&x, &x);
    assert_eq!(twice, Expr::add(Expr::var("x"), x));

    let env = HashMap::from([("x", 2)]);
    let eval = Expr::memo_fix(|eval, e| match e.get() {
        Expr::Num(n) => *n,
        Expr::Var(name) => env[name.as_str()],
        Expr::Add(a, b) => i64::wrapping_add(eval(a), eval(b)),
        _ => todo!(),
    });
    assert_eq!(eval(&twice), 4);

    let vast = (0..99).fold(twice, |e, _| Expr::add(&e, &e));
    assert_eq!((depth(&vast), dag::size(&vast)), (100, 101));
    assert_eq!(dag::size(&Expr::if_(Expr::num(1), Expr::call("f", vec![vast]), None)), 104);
    audit::<Expr>().unwrap();
}

/// A tree of the user's own, with a named handle and a normal form.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash, HashCons)]
#[hashcons(handle = Diagram, normalize = reduce)]
pub enum Tree {
    False,
    True,
    Node { var: u32, low: Diagram, high: Diagram },
}

fn reduce(tree: &Tree) -> Option<Diagram> {
    match tree {
        Tree::Node { low, high, .. } if low == high => Some(low.clone()),
        _ => None,
    }
}

/// The `or` of 40 pairs of variables. Its size depends on their order.
fn pairs(pair: fn(u32) -> [u32; 2]) -> Result<Bdd, LimitExceeded> {
    let build = || {
        let pairs = (0..40).map(pair).map(|[x, y]| Bdd::var(x) & Bdd::var(y));
        pairs.fold(Bdd::constant(false), |any, both| any | both)
    };
    Limit::new().nodes(10_000).time(Duration::from_secs(600)).run(build)
}

fn main() {
    terms();
    collect();
    assert_eq!(stats::<Expr>().nodes, 0);

    assert_eq!(Diagram::node(0, Diagram::true_(), Diagram::true_()), Diagram::true_());

    assert_eq!((Bdd::var(0) | Bdd::var(1)).sat_count(3).to_string(), "6");
    assert_eq!(pairs(|i| [i, 40 + i]), Err(LimitExceeded::Nodes(10_000)));
    assert_eq!(pairs(|i| [2 * i, 2 * i + 1]).unwrap().node_count(), 80);
    println!("All is as documented.");
}
