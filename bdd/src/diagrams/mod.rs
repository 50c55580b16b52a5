//! Diagrams as they are stored and drawn: named roots over named variables.

mod dot;
mod numbering;
mod read;
mod shifts;
mod write;

use std::collections::BTreeMap;
use std::ops::Range;

pub(crate) use self::shifts::Shifts;
use crate::tree::decision_nodes;
use crate::{Bdd, Var};

/// The most variables, since users of a file allocate for each one that it declares.
const MAX_VARS: u32 = 1 << 24;

/// Named functions over the variables `0..var_count`, with what a file has to say about those.
///
/// A [`Var`] is a place in the order. It may have a name, and it has an *id*: its number, from 0, in
/// the problem that it came from. So the ids of the variables 0, 1, … are the order that was chosen.
///
/// ```
/// use bdd::{Bdd, Diagrams};
///
/// let mut adder = Diagrams::new(2);
/// adder.set_name(0, "a");
/// adder.set_name(1, "b");
/// adder.push("sum", Bdd::var(0) ^ Bdd::var(1));
/// adder.push("carry", Bdd::var(0) & Bdd::var(1));
///
/// let text = adder.listing().to_string();
/// assert_eq!(Diagrams::from_listing(&text)?, adder);
/// # Ok::<(), bdd::ReadError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Diagrams {
    var_count: u32,
    names: BTreeMap<Var, String>,
    ids: Shifts,
    roots: Vec<(String, Bdd)>,
}

impl Diagrams {
    /// No roots yet, over unnamed variables that are their own ids.
    ///
    /// # Panics
    ///
    /// If `var_count` is above 2^24.
    #[must_use]
    #[track_caller]
    pub fn new(var_count: u32) -> Diagrams {
        assert!(var_count <= MAX_VARS, "{var_count} variables are above the limit of {MAX_VARS}");
        Diagrams { var_count, ..Diagrams::default() }
    }

    /// The number of variables, those that no root uses included.
    #[must_use]
    pub fn var_count(&self) -> u32 {
        self.var_count
    }

    /// The name of a variable, if it has one.
    #[must_use]
    pub fn name(&self, var: Var) -> Option<&str> {
        self.names.get(&var).map(String::as_str)
    }

    /// Names a variable. Any text will do.
    ///
    /// # Panics
    ///
    /// If there is no such variable.
    #[track_caller]
    pub fn set_name(&mut self, var: Var, name: impl Into<String>) {
        self.assert_declared(var);
        self.names.insert(var, name.into());
    }

    /// The id of a variable: the variable itself, unless another was set.
    #[must_use]
    pub fn id(&self, var: Var) -> u32 {
        self.ids.get(var)
    }

    /// Gives a variable an id. Ids may leave gaps, but must all differ by the time they are written.
    ///
    /// # Panics
    ///
    /// If there is no such variable.
    #[track_caller]
    pub fn set_id(&mut self, var: Var, id: u32) {
        self.assert_declared(var);
        self.set_ids(var..var + 1, id);
    }

    /// Gives consecutive ids to a run of variables.
    pub(crate) fn set_ids(&mut self, vars: Range<Var>, first: u32) {
        self.ids.set(vars, first);
    }

    /// The roots with their names, in the order in which they were added.
    #[must_use]
    pub fn roots(&self) -> &[(String, Bdd)] {
        &self.roots
    }

    /// Adds a root, which should use only the variables `0..var_count`.
    pub fn push(&mut self, name: impl Into<String>, root: Bdd) {
        self.roots.push((name.into(), root));
    }

    /// The number of decision nodes under all roots, a shared one counted once.
    #[must_use]
    pub fn node_count(&self) -> usize {
        decision_nodes(self.functions()).len()
    }

    fn functions(&self) -> impl Iterator<Item = &Bdd> {
        self.roots.iter().map(|(_, root)| root)
    }

    #[track_caller]
    fn assert_declared(&self, var: Var) {
        let count = self.var_count;
        assert!(var < count, "variable {var} is not among the variables 0..{count}");
    }

    /// A variable whose id was set to one that another variable has.
    pub(crate) fn id_clash(&self) -> Option<Var> {
        self.ids.clash(self.var_count)
    }
}
