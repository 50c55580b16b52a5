//! Formulas with named variables.

mod build;
mod parse;
mod print;
mod syntax;

use std::str::FromStr;

use foldhash::HashSet;
use hashcons_core::Hc;

use crate::{Bdd, ReadError, Var};
pub(crate) use build::operands;
pub(crate) use syntax::{Expr, Operator};

/// A Boolean formula whose variables have names.
///
/// Its text is names, `true`, `false`, parentheses and, from tightest to loosest, `!`, `&`, `^`,
/// `|`, `->` and `<->`; `->` groups to the right. A name is a letter or `_` followed by letters,
/// digits and `_ . [ ] $ '`, or any text in double quotes, with the escapes `\"`, `\\`, `\n`, `\r`,
/// `\t` and `\u{HEX}`. `#` starts a comment. Neither length nor nesting is limited.
///
/// `Display` writes text that parses to the same formula. `==` compares names and syntax: to compare
/// meanings, compare diagrams.
///
/// ```
/// use bdd::Formula;
///
/// let formula: Formula = r#"(rain -> "wet grass") & (rain)"#.parse()?;
/// assert_eq!(formula.names(), ["rain", "wet grass"]);
/// assert_eq!(formula.to_string(), r#"(rain -> "wet grass") & rain"#);
///
/// let simpler = Formula::from_bdd(&formula.to_bdd(), formula.names());
/// assert_eq!(simpler.to_string(), r#"rain & "wet grass""#);
/// # Ok::<(), bdd::ReadError>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Formula {
    names: Vec<String>,
    pub(crate) expr: Hc<Expr>,
}

impl Formula {
    /// Reads a formula, in linear time. Variables are numbered from 0 as they first appear.
    ///
    /// # Errors
    ///
    /// The first fault, with its line and column.
    ///
    /// ```
    /// let error = bdd::Formula::parse("a & (b | c").unwrap_err();
    /// assert_eq!(error.to_string(), "line 1, column 5: this `(` is never closed");
    /// ```
    pub fn parse(text: &str) -> Result<Formula, ReadError> {
        parse::formula(text, Vec::new())
    }

    /// Reads a formula in which `names` are the variables 0, 1, …, and others follow as they first
    /// appear. This chooses the order, and lets several formulas share their variables.
    ///
    /// ```
    /// # use bdd::Formula;
    /// let f = Formula::parse("a -> b")?;
    /// let g = Formula::parse_with_names("!b -> !a", f.names())?;
    /// assert_eq!(f.to_bdd(), g.to_bdd());
    /// # Ok::<(), bdd::ReadError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse).
    ///
    /// # Panics
    ///
    /// If two of `names` are equal.
    #[track_caller]
    pub fn parse_with_names(
        text: &str,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Formula, ReadError> {
        parse::formula(text, distinct(names))
    }

    /// The [irredundant sum of products](Bdd::sum_of_products) of `f`, whose variables 0, 1, … have
    /// these names. It can be exponentially larger than the diagram, as it is for a parity.
    ///
    /// # Panics
    ///
    /// If two of `names` are equal, or `f` uses a variable that has none.
    #[must_use]
    #[track_caller]
    pub fn from_bdd(f: &Bdd, names: impl IntoIterator<Item = impl AsRef<str>>) -> Formula {
        let names = distinct(names);
        f.assert_within(names.len().try_into().unwrap_or(Var::MAX));
        Formula { names, expr: build::sum_of_products(f) }
    }

    /// The name of each variable, from 0 on.
    #[must_use]
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The function that the formula denotes, for one binary operation per operator. A run of one
    /// operator is built as a balanced tree, as in [`Bdd::all`].
    #[must_use]
    pub fn to_bdd(&self) -> Bdd {
        self.to_bdd_with(Bdd::var)
    }

    /// The function that the formula denotes if each of its variables stands for `function(var)`.
    ///
    /// ```
    /// # use bdd::{Bdd, Formula};
    /// let f = Formula::parse("a & !b")?.to_bdd_with(|var| Bdd::var(10 - var));
    /// assert_eq!(f, Bdd::var(10) & !Bdd::var(9));
    /// # Ok::<(), bdd::ReadError>(())
    /// ```
    #[must_use]
    pub fn to_bdd_with(&self, function: impl Fn(Var) -> Bdd) -> Bdd {
        build::diagram(&self.expr, &function)
    }

    /// The value of the formula where each variable is `value(var)`, in linear time.
    #[must_use]
    pub fn eval(&self, value: impl Fn(Var) -> bool) -> bool {
        self.to_bdd_with(|var| Bdd::constant(value(var))).is_true()
    }
}

impl FromStr for Formula {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Formula, ReadError> {
        Formula::parse(text)
    }
}

#[track_caller]
fn distinct(names: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    let names = Vec::from_iter(names.into_iter().map(|name| name.as_ref().to_owned()));
    let mut seen = HashSet::default();
    if let Some(name) = names.iter().find(|&name| !seen.insert(name)) {
        panic!("two variables have the name {name:?}");
    }
    names
}
