//! Quicksort in the untyped λ-calculus, run by normalizing it.

mod program;

use crate::{Job, Outcome, timed};

/// A shared λ-term with de Bruijn indices.
pub trait Term: Clone {
    fn var(index: u32) -> Self;
    fn lam(body: Self) -> Self;
    fn app(function: Self, argument: Self) -> Self;
    fn view(&self) -> View<'_, Self>;
}

/// The root of a [`Term`].
pub enum View<'a, T> {
    Var(u32),
    Lam(&'a T),
    App(&'a T, &'a T),
}

/// Does the job, if it is `quicksort`: sorts a shuffle of the numbers below the size.
pub fn run<T: Term>(job: &Job, normalize: fn(&T) -> T) -> Option<Outcome> {
    (job.workload == "quicksort").then(|| {
        let mut numbers: Vec<u32> = (0..job.size).collect();
        fastrand::Rng::with_seed(1).shuffle(&mut numbers);
        timed(|| {
            let result = read_list(&normalize(&program::sort(&numbers)));
            assert!(result.iter().copied().eq(0..job.size), "not sorted: {result:?}");
            "sorted".to_owned()
        })
    })
}

/// Reads `λc n. c x (c y … n)`.
fn read_list<T: Term>(list: &T) -> Vec<u32> {
    let element = |step: &T| match step.view() {
        View::App(_, numeral) => iterated(numeral).len() as u32,
        _ => panic!("not a Church list"),
    };
    iterated(list).into_iter().map(element).collect()
}

/// The functions `f`, `g`, … of `λs z. f (g … z)`.
fn iterated<T: Term>(mut term: &T) -> Vec<&T> {
    while let View::Lam(body) = term.view() {
        term = body;
    }
    let mut functions = Vec::new();
    while let View::App(function, rest) = term.view() {
        functions.push(function);
        term = rest;
    }
    functions
}
