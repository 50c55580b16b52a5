//! Constructors and connectives.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use bdd::{Bdd, Tree, Var};
use hashcons_core::{Hc, dag};
use proptest::prelude::*;

use crate::oracle::*;

#[test]
fn all_pairs_of_functions_of_three_variables_agree_with_truth_tables() {
    let functions = Vec::from_iter((0..256).map(|byte| diagram(byte * 0x0101_0101_0101_0101)));
    assert_eq!(BTreeSet::from_iter(&functions).len(), 256);
    let function = |byte: u8| &functions[usize::from(byte)];
    for (a, f) in (0..=255).zip(&functions) {
        assert_eq!(&!f, function(!a));
        for (b, g) in (0..=255).zip(&functions) {
            assert_eq!(&(f & g), function(a & b));
            assert_eq!(&(f | g), function(a | b));
            assert_eq!(&(f ^ g), function(a ^ b));
            assert_eq!(&f.implies(g), function(!a | b));
            assert_eq!(&f.iff(g), function(!(a ^ b)));
            for c in [0, 255, a, b, a.wrapping_mul(31) ^ b.rotate_left(3)] {
                assert_eq!(&f.ite(g, function(c)), function(a & b | !a & c));
            }
        }
    }
}

#[test]
fn operators_take_values_and_references_alike() {
    let [x, y] = [0, 1].map(Bdd::var);
    macro_rules! check {
        ($op:tt, $assign:tt, $method:ident) => {
            let (mut by_value, mut by_reference) = (x.clone(), x.clone());
            by_value $assign y.clone();
            by_reference $assign &y;
            let results = [&x $op &y, x.clone() $op &y, &x $op y.clone(), x.clone() $op y.clone()];
            for result in results.into_iter().chain([by_value, by_reference]) {
                assert_eq!(result, x.$method(&y));
            }
        };
    }
    check!(&, &=, and);
    check!(|, |=, or);
    check!(^, ^=, xor);
    assert_eq!(!&x, !x);
}

#[test]
fn a_handle_is_one_word_and_a_node_with_its_header_32_bytes() {
    assert_eq!(size_of::<Option<Bdd>>(), size_of::<usize>());
    assert!(size_of::<u64>() + size_of::<Tree>() <= 32);
    // No two nodes could lie this close if a slot were any larger.
    let nodes = Vec::from_iter((0..10_000).map(|var| Bdd::var(3_000_000_000 + var)));
    let mut addresses = Vec::from_iter(nodes.iter().map(|f| std::ptr::from_ref(f.get()).addr()));
    addresses.sort_unstable();
    assert!(addresses.windows(2).any(|pair| pair[1] - pair[0] <= 32));
}

/// A decision tree with no sharing, no reduction and no memoization.
#[derive(Clone, Debug)]
enum Unshared {
    Leaf(bool),
    Test(Var, Box<[Unshared; 2]>),
}

impl Unshared {
    fn branch(&self, first: Var, value: bool) -> &Unshared {
        match self {
            Unshared::Test(var, branches) if *var == first => &branches[usize::from(value)],
            _ => self,
        }
    }

    fn apply(&self, other: &Unshared, op: fn(bool, bool) -> bool) -> Unshared {
        let var = match (self, other) {
            (Unshared::Leaf(a), Unshared::Leaf(b)) => return Unshared::Leaf(op(*a, *b)),
            (Unshared::Test(a, _), Unshared::Test(b, _)) => *a.min(b),
            (Unshared::Test(var, _), _) | (_, Unshared::Test(var, _)) => *var,
        };
        let branch = |value| self.branch(var, value).apply(other.branch(var, value), op);
        Unshared::Test(var, Box::new([false, true].map(branch)))
    }

    fn table(&self) -> Table {
        let leaf = |row| (0..6).fold(self, |tree, var| tree.branch(var, bit(row, var)));
        tabulate(|row| matches!(leaf(row), Unshared::Leaf(true)))
    }
}

/// A random formula, built both ways.
fn formulas(vars: Var) -> impl Strategy<Value = (Bdd, Unshared)> {
    let var = |var| Unshared::Test(var, Box::new([false, true].map(Unshared::Leaf)));
    let leaves = prop_oneof![
        1 => any::<bool>().prop_map(|value| (Bdd::constant(value), Unshared::Leaf(value))),
        6 => (0..vars).prop_map(move |v| (Bdd::var(v), var(v))),
    ];
    leaves.prop_recursive(6, 48, 2, |inner| {
        (0..6, inner.clone(), inner).prop_map(|(op, (f, s), (g, t))| match op {
            0 => (!f, s.apply(&s, |a, _| !a)),
            1 => (f & g, s.apply(&t, |a, b| a & b)),
            2 => (f | g, s.apply(&t, |a, b| a | b)),
            3 => (f ^ g, s.apply(&t, |a, b| a ^ b)),
            4 => (f.implies(&g), s.apply(&t, |a, b| !a | b)),
            _ => (f.iff(&g), s.apply(&t, |a, b| a == b)),
        })
    })
}

/// An `and` that counts its runs, those on constants too.
#[hashcons_core::memo(commutative)]
fn counted_and(a: &Bdd, b: &Bdd) -> Bdd {
    RUNS.fetch_add(1, Relaxed);
    match (a.get(), b.get()) {
        (Tree::False, _) | (_, Tree::True) => a.clone(),
        (Tree::True, _) | (_, Tree::False) => b.clone(),
        (Tree::Node { var: x, .. }, Tree::Node { var: y, .. }) => {
            let var = *x.min(y);
            let [a, b] = [a, b].map(|f| [false, true].map(|value| f.restrict([(var, value)])));
            Bdd::node(var, counted_and(&a[0], &b[0]), counted_and(&a[1], &b[1]))
        }
    }
}

static RUNS: AtomicUsize = AtomicUsize::new(0);

#[test]
fn a_textbook_and_runs_at_most_once_for_each_pair_of_nodes_and_terminals() {
    let (a, b) = (Bdd::exactly(6, (0..40).step_by(2)), Bdd::at_least(7, (0..40).step_by(3)));
    assert_eq!(counted_and(&a, &b), &a & &b);
    let runs = RUNS.load(Relaxed);
    assert!(((&a & &b).node_count()..=dag::size(&a) * dag::size(&b)).contains(&runs), "{runs}");
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_formula_denotes_what_its_unshared_tree_does((f, tree) in formulas(6)) {
        prop_assert_eq!(table(&f), tree.table());
        prop_assert_eq!(tabulate(|row| f.eval(|var| bit(row, var))), tree.table());
    }

    #[test]
    fn diagrams_are_equal_exactly_when_their_truth_tables_are(
        all in (2..=6_u32).prop_flat_map(|vars| prop::collection::vec(formulas(vars), 6)),
    ) {
        for (f, s) in &all {
            prop_assert_eq!(f, &diagram(s.table()));
            prop_assert_eq!((f.is_false(), f.is_true()), (s.table() == 0, s.table() == !0));
            for (g, t) in &all {
                prop_assert_eq!(f == g, s.table() == t.table());
            }
        }
    }

    #[test]
    fn connectives_agree_with_truth_tables_up_to_the_last_variable(
        vars in layouts(), a in tables(), b in tables(), c in tables(),
    ) {
        let [f, g, h] = [a, b, c].map(|table| diagram_over(vars, table));
        let results = [!&f, &f & &g, &f | &g, &f ^ &g, f.implies(&g), f.iff(&g), f.ite(&g, &h)];
        let expected = [!a, a & b, a | b, a ^ b, !a | b, !(a ^ b), a & b | !a & c];
        prop_assert_eq!(results.map(|f| table_over(vars, &f)), expected);
    }

    #[test]
    fn a_node_out_of_order_becomes_the_equivalent_diagram(
        vars in layouts(), index in 0..6_u32, a in tables(), b in tables(),
    ) {
        let (var, low, high) = (vars[index as usize], diagram_over(vars, a), diagram_over(vars, b));
        let expected = diagram_over(vars, !column(index) & a | column(index) & b);
        prop_assert_eq!(&Bdd::node(var, &low, &high), &expected);
        prop_assert_eq!(Bdd::from(Hc::new(Tree::Node { var, low, high })), expected);
    }

    #[test]
    fn all_any_and_cube_agree_with_truth_tables(
        parts in prop::collection::vec(tables(), 0..6),
        literals in prop::collection::vec((0..6_u32, any::<bool>()), 0..6),
    ) {
        let functions = Vec::from_iter(parts.iter().copied().map(diagram));
        prop_assert_eq!(table(&Bdd::all(&functions)), parts.iter().fold(!0, |a, b| a & b));
        prop_assert_eq!(table(&Bdd::any(functions)), parts.iter().fold(0, |a, b| a | b));
        prop_assert_eq!(table(&Bdd::cube(literals.clone())), product(&literals));
    }

    #[test]
    fn support_and_size_are_those_of_the_truth_table(vars in layouts(), a in tables()) {
        let matters = |a, index: usize| tabulate(|row| bit(a, row ^ 1 << index)) != a;
        let f = diagram_over(vars, a);
        let support = Vec::from_iter((0..6).filter(|&i| matters(a, i)).map(|i| vars[i]));
        prop_assert_eq!(f.top_var(), support.first().copied());
        prop_assert_eq!(f.support(), support);

        let fixed = |i: usize, prefix: u64| tabulate(|row| bit(a, row >> i << i | prefix));
        let cofactors = (0..6).flat_map(|i| (0..1 << i).map(move |prefix| fixed(i, prefix)));
        let nodes = BTreeSet::from_iter(cofactors.filter(|&table| table != 0 && table != !0));
        prop_assert_eq!(f.node_count(), nodes.len());
    }

    #[test]
    fn simplifying_agrees_on_the_care_set_and_adds_nothing(
        vars in layouts(), a in tables(), care in tables(),
    ) {
        let f = diagram_over(vars, a);
        let simpler = f.simplify(&diagram_over(vars, care));
        prop_assert_eq!(table_over(vars, &simpler) & care, a & care);
        prop_assert!(simpler.node_count() <= f.node_count());
        prop_assert!(simpler.support().iter().all(|var| f.support().contains(var)));
        prop_assert_eq!(f.simplify(&f).is_true(), a != 0);
    }

    #[test]
    fn cardinality_constraints_count_distinct_true_variables(
        vars in layouts(),
        chosen in prop::collection::vec(0..6_usize, 0..9),
        k in prop_oneof![8 => 0..8_usize, 1 => Just(usize::MAX)],
    ) {
        let mask = chosen.iter().fold(0, |mask, index| mask | 1_u64 << index);
        let trues = |row: u64| (row & mask).count_ones() as usize;
        let set = || chosen.iter().map(|&index| vars[index]);
        prop_assert_eq!(table_over(vars, &Bdd::at_least(k, set())), tabulate(|r| trues(r) >= k));
        prop_assert_eq!(table_over(vars, &Bdd::at_most(k, set())), tabulate(|r| trues(r) <= k));
        prop_assert_eq!(table_over(vars, &Bdd::exactly(k, set())), tabulate(|r| trues(r) == k));
    }
}

#[test]
fn cardinality_constraints_have_the_documented_sizes() {
    let n = 30;
    for k in 0..=n {
        assert_eq!(Bdd::at_least(k, 0..30).node_count(), k * (n - k + 1));
        assert_eq!(Bdd::at_most(k, 0..30).node_count(), (k + 1) * (n - k));
        assert_eq!(Bdd::exactly(k, 0..30).node_count(), k * (n - k) + n);
    }
}
