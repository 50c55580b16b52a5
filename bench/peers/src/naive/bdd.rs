//! The textbook BDD operations, each with a memo table for the length of a call.

use foldhash::{HashMap, HashSet};
use workloads::bdd::Package;

/// A handle to a shared decision tree.
pub trait Decision: Clone + Eq {
    fn leaf(value: bool) -> Self;
    fn node(var: u32, low: Self, high: Self) -> Self;
    /// The variable and the branches, unless this is a leaf.
    fn test(&self) -> Option<(u32, &Self, &Self)>;
    /// Identifies the node while it lives. Operands outlive a call, so keys need no counts.
    fn address(&self) -> usize;
}

/// Holds the leaves, so that no operation looks them up.
pub struct Naive<D> {
    zero: D,
    one: D,
}

impl<D: Decision> Package for Naive<D> {
    type Bdd = D;

    fn new(_: u32) -> Self {
        Naive { zero: D::leaf(false), one: D::leaf(true) }
    }
    fn constant(&self, value: bool) -> D {
        if value { &self.one } else { &self.zero }.clone()
    }
    fn var(&self, index: u32) -> D {
        D::node(index, self.constant(false), self.constant(true))
    }
    fn not(&self, f: &D) -> D {
        self.negate(f, &mut HashMap::default())
    }
    fn and(&self, f: &D, g: &D) -> D {
        apply(f, g, &|a, b| absorb(a, b, &self.zero, &self.one), &mut HashMap::default())
    }
    fn or(&self, f: &D, g: &D) -> D {
        apply(f, g, &|a, b| absorb(a, b, &self.one, &self.zero), &mut HashMap::default())
    }
    fn xor(&self, f: &D, g: &D) -> D {
        let base = |a: &D, b: &D| match () {
            () if a == b => Some(self.zero.clone()),
            () if *a == self.zero => Some(b.clone()),
            () => (*b == self.zero).then(|| a.clone()),
        };
        apply(f, g, &base, &mut HashMap::default())
    }
    fn node_count(&self, f: &D) -> usize {
        let (mut seen, mut pending) = (HashSet::default(), vec![f]);
        while let Some(f) = pending.pop() {
            if let Some((_, low, high)) = f.test()
                && seen.insert(f.address())
            {
                pending.extend([low, high]);
            }
        }
        seen.len()
    }
}

impl<D: Decision> Naive<D> {
    fn negate(&self, f: &D, memo: &mut HashMap<usize, D>) -> D {
        let Some((var, low, high)) = f.test() else { return self.constant(*f == self.zero) };
        if let Some(known) = memo.get(&f.address()) {
            return known.clone();
        }
        let result = D::node(var, self.negate(low, memo), self.negate(high, memo));
        memo.insert(f.address(), result.clone());
        result
    }
}

/// The base cases of `and` and of `or`.
fn absorb<D: Decision>(a: &D, b: &D, absorbing: &D, neutral: &D) -> Option<D> {
    if a == absorbing || b == neutral || a == b {
        return Some(a.clone());
    }
    (b == absorbing || a == neutral).then(|| b.clone())
}

/// The commutative operation with the base cases `base`.
fn apply<D: Decision>(
    a: &D,
    b: &D,
    base: &impl Fn(&D, &D) -> Option<D>,
    memo: &mut HashMap<(usize, usize), D>,
) -> D {
    if let Some(result) = base(a, b) {
        return result;
    }
    let key = (a.address().min(b.address()), a.address().max(b.address()));
    if let Some(known) = memo.get(&key) {
        return known.clone();
    }
    let top = |f: &D| f.test().map_or(u32::MAX, |(var, ..)| var);
    let var = top(a).min(top(b));
    let [(a0, a1), (b0, b1)] = [a, b].map(|f| match f.test() {
        Some((tested, low, high)) if tested == var => (low, high),
        _ => (f, f),
    });
    let (low, high) = (apply(a0, b0, base, memo), apply(a1, b1, base, memo));
    let result = if low == high { low } else { D::node(var, low, high) };
    memo.insert(key, result.clone());
    result
}
