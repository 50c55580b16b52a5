//! The transition relation, as a conjunction of clusters that is never built whole.

use std::ops::Range;

use super::schedule::schedule;
use crate::Bdd;
use crate::circuit::order::Order;

/// Parts are conjoined into a cluster for as long as it stays within this many nodes.
const MAX_CLUSTER: usize = 2500;

/// A conjunct of the relation.
pub(super) struct Cluster {
    pub bdd: Bdd,
    /// The circuit's variables that no later cluster uses.
    pub last_uses: Vec<usize>,
}

/// The constraint, or what one latch becomes.
struct Part {
    function: Bdd,
    latch: Option<usize>,
    last_uses: Vec<usize>,
}

pub(super) struct Relation {
    pub clusters: Vec<Cluster>,
    /// The parts that are in no cluster yet, from the back.
    parts: Vec<Part>,
    /// For each input, how many parts come after the first that uses it.
    first_uses: Vec<usize>,
    /// How many parts come after the first of the last cluster.
    cluster_start: usize,
}

impl Relation {
    /// Plans the relation under which each of the variables `latches` takes its `next` value.
    /// It makes no nodes.
    pub fn new(next: &[Bdd], constraint: &Bdd, latches: Range<usize>, order: &Order) -> Relation {
        let mut functions: Vec<_> = next.iter().zip(latches.clone().map(Some)).collect();
        functions.push((constraint, None));
        functions.sort_by_key(|(_, latch)| latch.map(|latch| std::cmp::Reverse(order.var(latch))));
        let support = |bdd: &Bdd| bdd.support().into_iter().map(|var| order.index(var)).collect();
        let supports: Vec<Vec<usize>> = functions.iter().map(|(bdd, _)| support(bdd)).collect();

        let mut first_uses = vec![None; latches.end];
        let mut parts = Vec::new();
        for index in schedule(&supports, latches.end).into_iter().rev() {
            let mut last_uses = supports[index].clone();
            last_uses.retain(|&variable| first_uses[variable].replace(parts.len()).is_none());
            let (function, latch) = functions[index];
            parts.push(Part { function: function.clone(), latch, last_uses });
        }
        if let Some(first) = parts.last_mut() {
            first.last_uses.extend(latches.clone().filter(|&latch| first_uses[latch].is_none()));
        }
        let first_uses = first_uses[..latches.start].iter().map(|u| u.unwrap_or(0)).collect();
        Relation { clusters: Vec::new(), parts, first_uses, cluster_start: 0 }
    }

    pub fn diagrams(&mut self) -> impl Iterator<Item = &mut Bdd> {
        let parts = self.parts.iter_mut().map(|part| &mut part.function);
        parts.chain(self.clusters.iter_mut().map(|cluster| &mut cluster.bdd))
    }

    /// Conjoins the parts into clusters. It can be cut short and called again.
    pub fn cluster(&mut self, order: &Order) {
        let most = MAX_CLUSTER;
        while let Some(part) = self.parts.last() {
            let bdd = match part.latch {
                Some(latch) => Bdd::var(order.next_var(latch)).iff(&part.function),
                None => part.function.clone(),
            };
            let is_small = |bdd: &Bdd| bdd.node_count() <= most;
            let joined = (self.clusters.last())
                .filter(|last| is_small(&last.bdd) && is_small(&bdd))
                .map(|last| self.join(&last.bdd, self.cluster_start, &bdd, part, order))
                .filter(|joined| is_small(&joined.bdd));
            match joined.zip(self.clusters.last_mut()) {
                Some((joined, last)) => {
                    last.bdd = joined.bdd;
                    last.last_uses.extend(joined.last_uses);
                }
                None => {
                    let start = self.parts.len() - 1;
                    self.clusters.push(self.join(&Bdd::constant(true), start, &bdd, part, order));
                    self.cluster_start = start;
                }
            }
            self.parts.pop();
        }
    }

    /// Adds a part to a cluster. An input that no other cluster uses is quantified here, once,
    /// rather than in every step.
    fn join(&self, cluster: &Bdd, start: usize, bdd: &Bdd, part: &Part, order: &Order) -> Cluster {
        let is_local = |&index: &usize| self.first_uses.get(index).is_some_and(|&u| u <= start);
        let (local, last_uses): (Vec<_>, _) = part.last_uses.iter().copied().partition(is_local);
        let bdd = cluster.and_exists(bdd, local.into_iter().map(|index| order.var(index)));
        Cluster { bdd, last_uses }
    }
}
