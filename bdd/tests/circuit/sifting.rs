//! `reorder::sift`.

use std::collections::HashSet;

use bdd::reorder::sift;
use bdd::{Bdd, Tree, Var};

use crate::machine::{Dice, assignments};

fn size(roots: &[Bdd]) -> usize {
    let (mut seen, mut open) = (HashSet::new(), Vec::from_iter(roots));
    while let Some(bdd) = open.pop() {
        if let Tree::Node { low, high, .. } = bdd.get()
            && seen.insert(bdd)
        {
            open.extend([low, high]);
        }
    }
    seen.len()
}

/// With one word above the other.
pub fn equal_words(width: Var) -> Bdd {
    let bits = (0..width).map(|bit| Bdd::var(bit).iff(&Bdd::var(width + bit)));
    bits.fold(Bdd::constant(true), |all, bit| all & bit)
}

#[test]
fn sifting_keeps_the_functions_and_never_adds_nodes() {
    for seed in 0..300 {
        let dice = &mut Dice::new(seed);
        let mut pool: Vec<Bdd> = (0..8).map(|index| Bdd::var(1000 * index)).collect();
        for _ in 0..30 {
            let [a, b, c] = [(); 3].map(|()| &pool[dice.below(pool.len())]);
            pool.push([a & !b, a ^ b, a.ite(b, c)][dice.below(3)].clone());
        }
        let roots: Vec<Bdd> = (0..dice.below(6)).map(|_| pool[dice.below(38)].clone()).collect();
        let sifted = sift(&roots);
        assert!(size(&sifted.roots) <= size(&roots), "seed {seed}");
        for values in assignments(8) {
            let old = |var: Var| values[var as usize / 1000];
            let new = sifted.roots.iter().map(|f| f.eval(|var| old(sifted.order[var as usize])));
            assert!(new.eq(roots.iter().map(|f| f.eval(old))), "seed {seed}");
        }
    }
}

#[test]
fn sifting_brings_together_the_variables_that_belong_together() {
    let equal = equal_words(12);
    assert_eq!(equal.node_count(), 3 * 4096 - 3);
    assert_eq!(sift(&[equal]).roots[0].node_count(), 3 * 12);
}

#[test]
fn constants_have_no_order() {
    let roots = [Bdd::constant(true), Bdd::constant(false)];
    let sifted = sift(&roots);
    assert_eq!((sifted.order, sifted.roots), (vec![], roots.to_vec()));
}

#[test]
fn more_roots_than_bits_in_a_word_keep_their_functions() {
    let dice = &mut Dice::new(0);
    let mut var = || Bdd::var(dice.below(200) as Var);
    let roots: Vec<Bdd> = (0..400).map(|_| (var() & var()) ^ (var() | var())).collect();
    let sifted = sift(&roots);
    let back = sifted.roots.iter().map(|root| root.rename((0..).zip(sifted.order.clone())));
    assert_eq!(back.collect::<Vec<_>>(), roots);
}
