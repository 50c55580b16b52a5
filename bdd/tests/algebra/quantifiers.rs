//! Quantifying and substituting.

use bdd::Bdd;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::oracle::*;

fn exists(table: Table, indices: &[usize]) -> Table {
    indices.iter().fold(table, |a, index| a | tabulate(|row| bit(a, row ^ 1 << index)))
}

/// The table in which each listed column is read from another table. A later pair counts.
fn substituted(table: Table, pairs: impl Iterator<Item = (usize, Table)>) -> Table {
    let mut sources = [0, 1, 2, 3, 4, 5].map(column);
    pairs.for_each(|(index, source)| sources[index] = source);
    tabulate(|row| bit(table, (0..6).map(|i| u64::from(bit(sources[i], row)) << i).sum::<u64>()))
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn quantifiers_agree_with_truth_tables(
        vars in layouts(), a in tables(), b in tables(), chosen in vec(0..6_usize, 0..6),
    ) {
        let [f, g] = [a, b].map(|table| diagram_over(vars, table));
        let set = || chosen.iter().map(|&index| vars[index]);
        prop_assert_eq!(table_over(vars, &f.exists(set())), exists(a, &chosen));
        prop_assert_eq!(table_over(vars, &f.forall(set())), !exists(!a, &chosen));
        prop_assert_eq!(table_over(vars, &f.and_exists(&g, set())), exists(a & b, &chosen));
    }

    #[test]
    fn restricting_agrees_with_truth_tables(
        vars in layouts(), a in tables(), pairs in vec((0..6_usize, any::<bool>()), 0..6),
    ) {
        let f = diagram_over(vars, a).restrict(pairs.iter().map(|&(i, value)| (vars[i], value)));
        let sources = pairs.iter().map(|&(i, value)| (i, tabulate(|_| value)));
        prop_assert_eq!(table_over(vars, &f), substituted(a, sources));
    }

    #[test]
    fn renaming_is_simultaneous(
        vars in layouts(), a in tables(), pairs in vec((0..6_usize, 0..6_usize), 0..8),
    ) {
        let f = diagram_over(vars, a).rename(pairs.iter().map(|&(i, j)| (vars[i], vars[j])));
        let sources = pairs.iter().map(|&(i, j)| (i, column(j as u32)));
        prop_assert_eq!(table_over(vars, &f), substituted(a, sources));
    }

    #[test]
    fn composing_is_simultaneous(
        vars in layouts(), a in tables(), pairs in vec((0..6_usize, tables()), 0..5),
    ) {
        let functions = pairs.iter().map(|&(i, b)| (vars[i], diagram_over(vars, b)));
        let f = diagram_over(vars, a).compose(functions);
        prop_assert_eq!(table_over(vars, &f), substituted(a, pairs.into_iter()));
    }
}

#[test]
fn variables_can_swap() {
    let [x, y] = [0, 1].map(Bdd::var);
    assert_eq!((&x & !&y).rename([(0, 1), (1, 0)]), y & !x);
}

#[test]
fn a_variable_can_be_renamed_to_one_in_use() {
    for (x, p) in [(0, 1), (1, 0)] {
        assert!((!Bdd::var(x) & Bdd::var(p)).rename([(x, p)]).is_false());
    }
}

#[test]
fn composed_functions_can_share_variables() {
    let [x, y, z, w] = [0, 1, 2, 3].map(Bdd::var);
    assert_eq!((x & y).compose([(0, &z | &w), (1, !z | &w)]), w);
}
