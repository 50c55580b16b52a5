//! Eight threads that make, memoize, drop and collect overlapping terms of two types.

use crate::fixtures::{Counter, live};
use crate::process::alone;
use hashcons_core::{HashCons, Hc, WeakHc, audit, collect, memo};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use std::sync::Mutex;
use std::thread;

const THREADS: u8 = 8;
const STEPS: usize = 30_000;

static MADE: Counter = Counter::new();
static DROPPED: Counter = Counter::new();

/// A number on the heap, where a sanitizer sees a second drop too.
#[derive(PartialEq, Eq, Hash)]
struct Literal(Box<u64>);

impl Drop for Literal {
    fn drop(&mut self) {
        DROPPED.bump();
    }
}

#[derive(PartialEq, Eq, Hash, HashCons)]
enum Expr {
    Num(Literal),
    Add(Hc<Expr>, Hc<Expr>),
    Block(Vec<Hc<Stmt>>),
}

#[derive(PartialEq, Eq, Hash, HashCons)]
struct Stmt {
    times: u64,
    body: Hc<Expr>,
}

fn num(value: u64) -> Hc<Expr> {
    MADE.bump();
    Expr::num(Literal(Box::new(value)))
}

#[memo]
fn value(expr: &Hc<Expr>) -> u64 {
    match expr.get() {
        Expr::Num(literal) => *literal.0,
        Expr::Add(a, b) => value(a) + value(b),
        Expr::Block(stmts) => stmts.iter().map(effect).sum(),
    }
}

#[memo(per_call)]
fn effect(stmt: &Hc<Stmt>) -> u64 {
    stmt.times * value(&stmt.body)
}

#[memo]
fn mirror(expr: &Hc<Expr>) -> Hc<Expr> {
    let inside = |stmt: &Hc<Stmt>| Stmt::new(stmt.times, mirror(&stmt.body));
    match expr.get() {
        Expr::Num(_) => expr.clone(),
        Expr::Add(a, b) => Expr::add(mirror(b), mirror(a)),
        Expr::Block(stmts) => Expr::block(stmts.iter().rev().map(inside).collect()),
    }
}

/// The term that `code` describes, and its value by plain arithmetic.
fn decode(code: u64) -> (Hc<Expr>, u64) {
    let rest = code / 3;
    if code < 8 {
        return (num(code), code);
    }
    let ((a, x), (b, y)) = (decode(rest), decode(rest % 11));
    match code % 3 {
        0 => (Expr::add(a, b), x + y),
        1 => (Expr::add(b, a), x + y),
        _ => (Expr::block(vec![Stmt::new(2, a), Stmt::new(3, b)]), 2 * x + 3 * y),
    }
}

type Slots<H> = [Mutex<Option<(u64, H)>>; 16];

/// Where threads leave terms for each other, with their codes.
#[derive(Default)]
struct Exchange {
    strong: Slots<Hc<Expr>>,
    weak: Slots<WeakHc<Expr>>,
}

fn work(seed: u8, exchange: &Exchange) {
    let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]);
    let mut below = |bound: u64| rng.next_u64() % bound;
    let assert_is = |code, term: Hc<Expr>| assert!(term == decode(code).0, "a value has two nodes");
    for _ in 0..STEPS {
        let code = below(1 << 20) >> below(16);
        let (term, expected) = decode(code);
        let place = below(16) as usize;
        match below(1000) {
            0..250 => assert_eq!(value(&term), expected),
            250..500 => {
                let mirrored = mirror(&term);
                assert!(value(&mirrored) == expected && mirror(&mirrored) == term);
            }
            500..750 => {
                let theirs = exchange.strong[place].lock().unwrap().replace((code, term));
                theirs.into_iter().for_each(|(code, term)| assert_is(code, term));
            }
            750..995 => {
                let theirs = exchange.weak[place].lock().unwrap().replace((code, term.downgrade()));
                let upgraded = theirs.and_then(|(code, weak)| Some((code, weak.upgrade()?)));
                upgraded.into_iter().for_each(|(code, term)| assert_is(code, term));
            }
            995..999 => collect(),
            _ => audit::<Expr>().unwrap(),
        }
    }
}

#[test]
fn eight_threads_end_with_a_clean_audit_and_no_nodes() {
    alone(|| {
        let exchange = Exchange::default();
        thread::scope(|scope| {
            for seed in 0..THREADS {
                let exchange = &exchange;
                scope.spawn(move || work(seed, exchange));
            }
        });
        audit::<Expr>().unwrap();
        audit::<Stmt>().unwrap();
        drop(exchange);
        assert_eq!((live::<Expr>(), live::<Stmt>()), (0, 0));
        assert_eq!(MADE.get(), DROPPED.get());
    });
}
