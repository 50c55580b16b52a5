//! A list of clauses, stored flat.

use crate::Var;

/// A DIMACS literal: `v + 1` for the variable `v`, and `-(v + 1)` for its negation.
pub(super) type Literal = i32;

/// The variable of a literal.
pub(super) fn var_of(literal: Literal) -> Var {
    literal.unsigned_abs() - 1
}

/// The literal that holds when `var` has `value`.
pub(super) fn literal(var: Var, value: bool) -> Literal {
    let positive = var.cast_signed() + 1;
    if value { positive } else { -positive }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Clauses {
    literals: Vec<Literal>,
    ends: Vec<usize>,
}

impl Clauses {
    pub fn push(&mut self, clause: impl IntoIterator<Item = Literal>) {
        self.literals.extend(clause);
        self.ends.push(self.literals.len());
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The total length of the clauses.
    pub fn size(&self) -> usize {
        self.literals.len()
    }

    pub fn get(&self, index: usize) -> &[Literal] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.literals[start..self.ends[index]]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Literal]> {
        (0..self.len()).map(|index| self.get(index))
    }
}
