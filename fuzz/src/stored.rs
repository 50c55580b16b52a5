//! The types that the deserialization targets load.

use bdd::Bdd;
use hashcons_core::dag::Shared;
use hashcons_core::{HashCons, Hc, Limit};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::hash::Hash;

/// What a node's field must be.
pub trait Payload: Eq + Hash + Send + Sync + 'static {}
impl Payload for i32 {}

/// Generic, normalized, and mutually recursive with [`Block`].
#[derive(Debug, PartialEq, Eq, Hash, HashCons, Serialize, Deserialize)]
#[hashcons(normalize = cancel_negations)]
pub enum Expr<T: Payload> {
    Unit,
    Value(T),
    Not(Hc<Expr<T>>),
    Call(String, Vec<Hc<Expr<T>>>),
    If { test: Hc<Expr<T>>, then: Hc<Block<T>>, otherwise: Option<Hc<Block<T>>> },
}

/// A struct with children in a map.
#[derive(Debug, PartialEq, Eq, Hash, HashCons, Serialize, Deserialize)]
pub struct Block<T: Payload> {
    pub result: Hc<Expr<T>>,
    pub locals: BTreeMap<String, Hc<Expr<T>>>,
}

fn cancel_negations<T: Payload>(expr: &Expr<T>) -> Option<Hc<Expr<T>>> {
    let Expr::Not(inner) = expr else { return None };
    let Expr::Not(twice) = inner.get() else { return None };
    Some(twice.clone())
}

/// Many handles, in fields that sorting puts in another order.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Project {
    pub main: Hc<Block<i32>>,
    pub extras: Vec<Hc<Expr<i32>>>,
    pub condition: Bdd,
}

/// A serde format.
pub trait Format {
    fn load<T: DeserializeOwned>(bytes: &[u8]) -> Option<T>;
    fn save<T: Serialize>(value: &T) -> Vec<u8>;
}

/// Loads `input` as each kind of document. What loads must survive being saved and loaded again.
pub fn check<F: Format>(input: &[u8]) {
    check_as::<F, Hc<Expr<i32>>>(input);
    check_as::<F, Bdd>(input);
    check_as::<F, Shared<Project>>(input);
}

fn check_as<F: Format, T: Debug + PartialEq + Serialize + DeserializeOwned>(input: &[u8]) {
    // Loading normalizes, and putting a diagram's variables in order can take exponential room.
    let load = || Limit::new().nodes(2000).run(|| F::load::<T>(input));
    if let Ok(Some(value)) = crate::in_proportion(input, load) {
        assert_eq!(F::load(&F::save(&value)), Some(value));
    }
}
