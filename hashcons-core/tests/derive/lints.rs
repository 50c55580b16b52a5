//! Generated code is silent under the strictest lints. This is built as a library, since
//! `missing_docs` is off in a test.

#![deny(warnings, missing_docs, missing_debug_implementations, unreachable_pub)]
#![deny(unused_qualifications, unused_results, unused_lifetimes, rust_2018_idioms)]
#![deny(clippy::pedantic, clippy::nursery)]
#![forbid(unsafe_code)]

use hashcons_core::{HashCons, Hc, memo};
use std::hash::Hash;

/// Every kind of variant, some named as methods of well-known traits.
#[derive(Debug, PartialEq, Eq, Hash, HashCons)]
pub enum Expr {
    /// A name.
    Var(String),
    /// A sum.
    Add(Hc<Self>, Hc<Self>),
    /// A negation.
    Not(Hc<Self>),
    /// The expression itself.
    Expr,
    /// The default.
    Default,
    /// A conversion.
    ToText(Box<u8>, &'static u8, Option<Option<u8>>),
    /// Many fields.
    Wide(bool, bool, bool, bool, u8, u8, u8, u8, u8),
    /// Named fields.
    New {
        /// The class.
        class: Vec<u8>,
        /// Unused.
        _spare: u8,
    },
    /// No longer made.
    #[deprecated]
    Old,
    #[doc(hidden)]
    Hidden(u8),
}

/// A generic type with a named handle.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash, HashCons)]
#[hashcons(handle = List, normalize = keep)]
pub enum Cell<T, const N: usize> {
    /// The end.
    Nil,
    /// A chunk and the rest.
    Cons([T; N], List<T, N>),
}

const fn keep<T, const N: usize>(_: &Cell<T, N>) -> Option<List<T, N>> {
    None
}

/// A struct without fields.
#[derive(Debug, PartialEq, Eq, Hash, HashCons)]
#[hashcons(handle = Token)]
pub struct Unit;

/// A type whose generated matches need no last arm.
#[forbid(unreachable_patterns)]
pub mod exhaustive {
    use hashcons_core::{HashCons, Hc};

    /// A struct.
    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    pub struct Quoted(pub Hc<super::Expr>);
}

#[derive(PartialEq, Eq, Hash, HashCons)]
#[hashcons(handle = Unused)]
enum Private {
    Only(u8),
}

impl<T: Eq + Hash + Send + Sync + 'static, const N: usize> List<T, N> {
    /// The number of items.
    #[memo(per_call)]
    #[must_use]
    pub fn count(&self) -> usize {
        match self.get() {
            Cell::Nil => 0,
            Cell::Cons(_, rest) => N + rest.count(),
        }
    }
}

/// A function with base cases.
#[memo(commutative)]
#[must_use]
pub fn join(a: &Hc<Expr>, b: &Hc<Expr>) -> Hc<Expr> {
    use Expr::{Default, Not};
    if a == b {
        return a.clone();
    }
    match (a.get(), b.get()) {
        (Not(a), Not(b)) => join(a, b),
        (Default, _) => b.clone(),
        _ => Expr::add(a, b),
    }
}

/// A function of patterns and plain values.
///
/// # Errors
///
/// If `text` is no number.
#[memo]
pub fn sum(
    text: &str,
    (a, b): (u8, u8),
    mut c: u8,
    _: &[u8],
) -> Result<u8, std::num::ParseIntError> {
    c += text.parse::<u8>()?;
    Ok(a + b + c)
}

/// A function of nothing.
#[memo]
pub fn nothing() {}

/// A function of one expression.
#[memo]
#[must_use]
pub fn same(n: u8) -> u8 {
    n
}
