//! A plain enum becomes shared, and plain recursion over it becomes linear.

use hashcons_core::{HashCons, Hc, dag, memo};

#[derive(Debug, PartialEq, Eq, Hash, HashCons)]
enum Expr {
    Num(u128),
    Add(Hc<Expr>, Hc<Expr>),
}

#[memo]
fn eval(e: &Hc<Expr>) -> u128 {
    match e.get() {
        Expr::Num(n) => *n,
        Expr::Add(a, b) => eval(a) + eval(b),
    }
}

/// 1 + 1 + ... + 1, with 2^`times` ones.
fn doubled(times: u32) -> Hc<Expr> {
    (0..times).fold(Expr::num(1), |e, _| Expr::add(&e, &e))
}

fn main() {
    println!("{:?}", doubled(2));

    let big = doubled(100);
    println!("{} nodes add up to {}", dag::size(&big), eval(&big));
    println!("equal to one built anew, by one pointer comparison: {}", big == doubled(100));
}

#[test]
fn a_sum_of_2_to_the_100_ones_has_101_nodes() {
    assert_eq!((dag::size(&doubled(100)), eval(&doubled(100))), (101, 1 << 100));
}
