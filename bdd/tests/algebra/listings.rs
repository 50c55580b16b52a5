//! Writing and reading listings.

use bdd::{Bdd, Diagrams, Place};
use hashcons_core::dag;
use proptest::prelude::*;

use crate::oracle::*;

const VERSION_1: &str = include_str!("stored/listing-1.txt");

fn stored() -> Diagrams {
    let mut diagrams = Diagrams::new(4);
    diagrams.set_name(0, "Hub \"Gears\"\n\0é");
    diagrams.set_name(1, "b");
    diagrams.set_id(0, 2);
    diagrams.set_id(2, 16);
    diagrams.push("sum", Bdd::var(0) ^ Bdd::var(2));
    diagrams.push("carry out", Bdd::var(0) & Bdd::var(2));
    diagrams.push("", Bdd::constant(true));
    diagrams
}

#[test]
fn a_stored_listing_of_version_1_opens() {
    assert_eq!(Diagrams::from_listing(VERSION_1), Ok(stored()));
    let edited = format!("\u{feff}# note\n\n{}", VERSION_1.replace('\n', " # note\r\n"));
    assert_eq!(Diagrams::from_listing(&edited), Ok(stored()));
}

#[test]
fn a_listing_has_each_shared_node_once() {
    assert!(stored().listing().to_string().lines().eq(VERSION_1.lines()));
    assert_eq!(stored().node_count(), 4);
}

#[test]
fn a_listing_that_is_cut_off_anywhere_is_refused() {
    for (end, _) in VERSION_1.trim_end().char_indices() {
        assert!(Diagrams::from_listing(&VERSION_1[..end]).is_err(), "{end}");
    }
}

#[test]
fn a_fault_is_named_with_its_line() {
    for (good, bad, line, cause) in [
        ("listing 1", "listing 2", 1, "version 1, not 2"),
        ("variables 4", "variables 16777217", 2, "above the limit"),
        ("variables 4", "variables 99999999999", 2, "is above 4294967295"),
        ("variable 1", "variable 4", 4, "not among the variables 0..4"),
        ("variable 1", "variable 0", 4, "described twice"),
        ("id 16", "id 3", 5, "two variables have the id 3"),
        ("name \"b\"", "id 16", 5, "two variables have the id 16"),
        ("%1 = True", "%1 = Maybe", 7, "found `Maybe`"),
        ("%3 =", "%2 =", 9, "%2 is defined twice"),
        ("low: %2", "low: %4", 10, "%4 is not defined"),
        ("var: 0, low: %2", "var: 2, low: %2", 10, "out of order"),
        ("var: 2, low: %0", "var: 4, low: %0", 8, "not among the variables"),
        ("\"sum\" %4", "sum %4", 12, "expected a quoted name"),
        ("\"sum\" %4", "\"sum\" %9", 12, "%9 is not defined"),
        ("end", "end\nend", 16, "nothing after `end`"),
    ] {
        let error = Diagrams::from_listing(&VERSION_1.replace(good, bad)).unwrap_err();
        assert!(matches!(error.place(), Place::Column(at, _) if at == line), "{bad}: {error}");
        assert!(error.cause().contains(cause), "{bad}: {error}");
    }
}

#[test]
fn a_bare_listing_cannot_declare_more_variables_than_a_full_one() {
    let text = |var| dag::listing(&Bdd::var(var)).to_string();
    assert_eq!(Diagrams::from_listing(&text((1 << 24) - 1)).unwrap().var_count(), 1 << 24);
    assert!(Diagrams::from_listing(&text(1 << 24)).is_err());
}

#[test]
#[should_panic(expected = "variable 4 is not among the variables 0..4")]
fn a_root_over_an_undeclared_variable_is_not_written() {
    let mut diagrams = stored();
    diagrams.push("stray", Bdd::var(4));
    _ = diagrams.listing();
}

#[test]
#[should_panic(expected = "two variables have the id 2")]
fn clashing_ids_are_not_written() {
    let mut diagrams = stored();
    diagrams.set_id(2, 2);
    _ = diagrams.listing();
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_listing_keeps_roots_names_and_order(
        roots in prop::collection::vec((names(), tables()), 0..4),
        names in prop::collection::vec((0..7_u32, names()), 0..7),
        ids in Just(vec![0, 1, 2, 3, 4, 5, 6, 100, u32::MAX]).prop_shuffle(),
    ) {
        let mut diagrams = Diagrams::new(7);
        roots.into_iter().for_each(|(name, a)| diagrams.push(name, diagram(a)));
        names.into_iter().for_each(|(var, name)| diagrams.set_name(var, name));
        (0..7).zip(ids).for_each(|(var, id)| diagrams.set_id(var, id));
        let text = diagrams.listing().to_string();
        prop_assert_eq!(Diagrams::from_listing(&text), Ok(diagrams));
    }

    #[test]
    fn the_frameworks_listing_of_a_diagram_reads_back(vars in layouts(), a in tables()) {
        let f = diagram_over(vars, a);
        prop_assert_eq!(Bdd::from_listing(&dag::listing(&f).to_string()), Ok(f));
        let read = Diagrams::from_listing(&dag::listing(&diagram(a)).to_string()).unwrap();
        prop_assert_eq!(read.roots(), [("f".to_owned(), diagram(a))]);
        prop_assert_eq!(read.var_count().checked_sub(1), diagram(a).support().pop());
    }
}
