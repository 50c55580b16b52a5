//! The nodes of a file, checked, and the diagrams that they denote.

use crate::{Bdd, Var};

/// A node's number, from 1; negative for its complement.
pub(super) type Edge = i64;

#[derive(Clone, Copy)]
enum Row {
    Leaf(bool),
    Test { rank: usize, then: Edge, otherwise: Edge },
}

/// Nodes in the order of their numbers. Each refers only to earlier ones that test later variables.
pub(super) struct Table<'a> {
    support: &'a [Var],
    rows: Vec<Row>,
}

impl<'a> Table<'a> {
    pub fn new(support: &'a [Var]) -> Self {
        Table { support, rows: Vec::new() }
    }

    /// The number that the next node gets.
    pub fn next_id(&self) -> Edge {
        self.rows.len() as Edge + 1
    }

    /// The rank of the variable that a node tests. Leaves come after all variables.
    pub fn rank(&self, edge: Edge) -> Result<usize, String> {
        match self.rows.get(slot(edge).0) {
            Some(Row::Leaf(_)) => Ok(self.support.len()),
            Some(Row::Test { rank, .. }) => Ok(*rank),
            None => Err(format!(
                "node {} refers to {edge}, which is not an earlier node",
                self.next_id()
            )),
        }
    }

    pub fn leaf(&mut self, value: bool) {
        self.rows.push(Row::Leaf(value));
    }

    pub fn test(&mut self, rank: i64, then: Edge, otherwise: Edge) -> Result<(), String> {
        let (id, used) = (self.next_id(), self.support.len());
        let Some(rank) = usize::try_from(rank).ok().filter(|&rank| rank < used) else {
            return Err(format!("node {id} tests variable {rank}, but `.nsuppvars` is {used}"));
        };
        if rank >= self.rank(then)?.min(self.rank(otherwise)?) {
            return Err(format!(
                "node {id} is out of order: its variable is not above its children's"
            ));
        }
        self.rows.push(Row::Test { rank, then, otherwise });
        Ok(())
    }

    /// The diagram of each root. A node is built plain, complemented or both, as the roots need it.
    pub fn build(&self, roots: &[Edge]) -> Vec<Bdd> {
        let children = |then: Edge, otherwise: Edge, sign: usize| {
            [otherwise, then].map(|edge| slot(if sign == 1 { -edge } else { edge }))
        };
        let mut needed = vec![[false; 2]; self.rows.len()];
        for (row, sign) in roots.iter().copied().map(slot) {
            needed[row][sign] = true;
        }
        let mut slots = Vec::new();
        for (row, sign) in (0..self.rows.len()).rev().flat_map(|row| [(row, 0), (row, 1)]) {
            if needed[row][sign] {
                slots.push((row, sign));
                if let Row::Test { then, otherwise, .. } = self.rows[row] {
                    for (row, sign) in children(then, otherwise, sign) {
                        needed[row][sign] = true;
                    }
                }
            }
        }
        let mut built: Vec<[Option<Bdd>; 2]> = vec![[None, None]; self.rows.len()];
        let get = |built: &[[Option<Bdd>; 2]], (row, sign): (usize, usize)| {
            built[row][sign].clone().expect("children are built before their parents")
        };
        for (row, sign) in slots.into_iter().rev() {
            built[row][sign] = Some(match self.rows[row] {
                Row::Leaf(value) => Bdd::constant(value != (sign == 1)),
                Row::Test { rank, then, otherwise } => {
                    let [low, high] =
                        children(then, otherwise, sign).map(|child| get(&built, child));
                    Bdd::node(self.support[rank], low, high)
                }
            });
        }
        roots.iter().map(|&root| get(&built, slot(root))).collect()
    }
}

/// An edge's row, which is out of range for 0, and 1 if it is complemented.
fn slot(edge: Edge) -> (usize, usize) {
    let row = usize::try_from(edge.unsigned_abs().wrapping_sub(1)).unwrap_or(usize::MAX);
    (row, usize::from(edge < 0))
}
