//! To and from [`Bdd`], children first and so without recursion.

use super::{Expr, State};
use crate::tree::decision_nodes;
use crate::{Bdd, Tree};
use foldhash::HashMap;

impl State {
    /// Adds the nodes of `f`, and returns the same function in this state.
    pub fn insert(&mut self, f: &Bdd) -> Expr {
        let constants = [false, true].map(|value| (Bdd::constant(value), Expr::from(value)));
        let mut copies: HashMap<_, _> = constants.iter().map(|(f, copy)| (f, *copy)).collect();
        for node in decision_nodes([f]) {
            if let Tree::Node { var, low, high } = node.get() {
                copies.insert(node, self.node(*var, copies[low], copies[high]));
            }
        }
        copies[f]
    }

    /// The same function as a [`Bdd`].
    #[must_use]
    pub fn to_bdd(&self, f: Expr) -> Bdd {
        let constants = [false, true].map(|value| (Expr::from(value), Bdd::constant(value)));
        let mut copies = HashMap::from_iter(constants);
        for (id, node) in self.nodes.reachable(f.id()) {
            let copy = Bdd::node(node.var, &copies[&node.low], &copies[&node.high]);
            copies.insert(Expr::Node(id), copy);
        }
        copies[&f].clone()
    }
}
