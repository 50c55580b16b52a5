//! Breadth-first search over sets of states.

use std::ops::Range;

use super::Property;
use super::relation::Relation;
use super::witness::History;
use crate::circuit::netlist::Circuit;
use crate::circuit::options::Progress;
use crate::circuit::order::Order;
use crate::circuit::workspace::{Resumable, Workspace};
use crate::{Bdd, BigUint};

pub(super) struct Search<'a> {
    circuit: &'a Circuit,
    pub properties: Vec<Property>,
    /// The step that first reaches the frontier.
    pub depth: usize,
    relation: Relation,
    /// Each undecided property's index, and the states and inputs in which it fails.
    undecided: Vec<(usize, Bdd)>,
    /// Kept only while it may be needed for a witness.
    history: Option<History>,
    /// The number of states in which the constraints can be met, once the search has begun.
    allowed: Option<BigUint>,
    /// Those of them that are not reached yet. Until the search begins, the constraint itself.
    unreached: Bdd,
    frontier: Bdd,
    /// The frontier's image under the first `conjoined` clusters.
    product: Bdd,
    conjoined: usize,
}

impl Resumable for Search<'_> {
    fn diagrams(&mut self) -> Vec<&mut Bdd> {
        (self.relation.diagrams())
            .chain(self.undecided.iter_mut().map(|(_, bad)| bad))
            .chain(self.history.iter_mut().flat_map(History::diagrams))
            .chain([&mut self.unreached, &mut self.frontier, &mut self.product])
            .collect()
    }
}

impl<'a> Search<'a> {
    pub fn new(
        circuit: &'a Circuit,
        next: Vec<Bdd>,
        constraint: Bdd,
        bad: Vec<Bdd>,
        properties: Vec<Property>,
        space: &Workspace<'_>,
    ) -> Self {
        let relation = Relation::new(&next, &constraint, latches(circuit), &space.order);
        let history = History { next, constraint: constraint.clone(), rings: Vec::new() };
        Search {
            circuit,
            properties,
            depth: 0,
            relation,
            undecided: bad.into_iter().enumerate().filter(|(_, bad)| !bad.is_false()).collect(),
            history: space.options.witnesses.then_some(history),
            allowed: None,
            unreached: constraint,
            frontier: Bdd::constant(false),
            product: Bdd::constant(false),
            conjoined: 0,
        }
    }

    /// Searches to the end, and counts the states.
    pub fn run(&mut self, space: &Workspace<'_>) -> BigUint {
        let order = &space.order;
        self.relation.cluster(order);
        let allowed = self.allowed.clone().unwrap_or_else(|| self.begin(order));
        loop {
            space.options.report(Progress::Step(self.depth));
            self.check(order);
            let new = self.image(order) & &self.unreached;
            if new.is_false() {
                return allowed - self.count(&self.unreached, order);
            }
            self.unreached = &self.unreached & !&new;
            let old = std::mem::replace(&mut self.frontier, new.clone());
            if let Some(history) = &mut self.history {
                history.rings.push(old);
            }
            (self.product, self.conjoined) = (new, 0);
            self.depth += 1;
        }
    }

    /// Makes the initial states the frontier, and counts the allowed ones.
    fn begin(&mut self, order: &Order) -> BigUint {
        let inputs = (0..self.circuit.input_count()).map(|index| order.var(index));
        let allowed = self.unreached.exists(inputs);
        let count = self.count(&allowed, order);
        let resets = latches(self.circuit).zip(&self.circuit.latches);
        let reset = Bdd::cube(resets.filter_map(|(i, latch)| Some((order.var(i), latch.reset?))));
        (self.frontier, self.unreached) = (&allowed & &reset, allowed & !reset);
        self.product = self.frontier.clone();
        self.allowed.insert(count).clone()
    }

    /// Decides the properties that fail in the frontier.
    fn check(&mut self, order: &Order) {
        for place in (0..self.undecided.len()).rev() {
            let (index, bad) = &self.undecided[place];
            let failing = &self.frontier & bad;
            if !failing.is_false() {
                let property = &mut self.properties[*index];
                property.witness =
                    self.history.as_ref().map(|h| h.witness(*index, &failing, order));
                property.unsafe_at = Some(self.depth);
                self.undecided.swap_remove(place);
            }
        }
        if self.undecided.is_empty() {
            self.history = None;
        }
    }

    /// The successors of the frontier.
    fn image(&mut self, order: &Order) -> Bdd {
        while let Some(cluster) = self.relation.clusters.get(self.conjoined) {
            let done_with = cluster.last_uses.iter().map(|&index| order.var(index));
            self.product = self.product.and_exists(&cluster.bdd, done_with);
            self.conjoined += 1;
        }
        self.product.rename(latches(self.circuit).map(|i| (order.next_var(i), order.var(i))))
    }

    fn count(&self, states: &Bdd, order: &Order) -> BigUint {
        let vars = order.var_count();
        states.sat_count(vars) >> (vars as usize - self.circuit.latch_count())
    }
}

/// The latches among the circuit's variables.
fn latches(circuit: &Circuit) -> Range<usize> {
    circuit.input_count()..circuit.variable_count()
}
