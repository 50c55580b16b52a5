//! Parsing and printing formulas.

use bdd::{Bdd, Formula, Place};
use proptest::prelude::*;

use crate::oracle::*;

const NAMES: [&str; 6] = ["a", "b", "c", "d", "e", "f"];

fn parse(text: &str) -> Formula {
    Formula::parse_with_names(text, NAMES).unwrap()
}

#[test]
fn operators_bind_in_the_documented_order() {
    for (text, grouped) in [
        ("!a & b ^ c | d -> e <-> f", "(((((!a) & b) ^ c) | d) -> e) <-> f"),
        ("a <-> b -> c | d ^ e & !f", "a <-> (b -> (c | (d ^ (e & (!f)))))"),
        ("a -> b -> c", "a -> (b -> c)"),
        ("a & b & c", "(a & b) & c"),
        ("!!a", "!(!(a))"),
    ] {
        assert_eq!(parse(text), parse(grouped));
        assert_eq!(parse(grouped).to_string(), text);
    }
    for text in ["(a -> b) -> c", "a & (b & c)", "!(a | b) & (c <-> true)"] {
        assert_eq!(parse(text).to_string(), text);
    }
}

#[test]
fn variables_are_numbered_as_they_first_appear() {
    let text =
        "\u{feff}# first\r\nz_1&größe|bus[3].q'# second\r->\t\"true\"<->truer^\"z_1\" # last";
    let formula = Formula::parse(text).unwrap();
    assert_eq!(formula.names(), ["z_1", "größe", "bus[3].q'", "true", "truer"]);
    assert_eq!(Formula::parse_with_names("x & b", ["a", "b"]).unwrap().names(), ["a", "b", "x"]);
}

#[test]
fn a_fault_is_named_with_its_line_and_column() {
    for (text, line, column, cause) in [
        ("", 1, 1, "but the text ends"),
        ("a &\n\n", 1, 4, "but the text ends"),
        ("a &\n& b", 2, 1, "expected a name"),
        ("a &\r\nb &\r  )", 3, 3, "found `)`"),
        ("é bee", 1, 3, "found `bee`"),
        ("a)", 1, 2, "expected an operator"),
        ("(a b)", 1, 4, "expected an operator or `)`"),
        ("a & ((b) | c", 1, 5, "never closed"),
        ("a <- b", 1, 3, "`<->`"),
        ("a | 22", 1, 5, "found `22`"),
        ("a | \"b\nc\"", 1, 5, "not closed"),
        (r#""a\q""#, 1, 3, "expected one of"),
        (r#""\u{d800}""#, 1, 2, "expected one of"),
        ("\"\\é\"", 1, 2, "expected one of"),
        ("a \0", 1, 3, r"found `\u{0}`"),
    ] {
        let error = Formula::parse(text).unwrap_err();
        assert_eq!(error.place(), Place::Column(line, column), "{text:?}: {error}");
        assert!(error.cause().contains(cause), "{text:?}: {error}");
    }
}

#[test]
#[should_panic(expected = "two variables have the name \"a\"")]
fn two_variables_cannot_share_a_name() {
    _ = Formula::from_bdd(&Bdd::var(0), ["a", "a"]);
}

/// A text with every parenthesis written out, and its table.
fn texts() -> impl Strategy<Value = (String, Table)> {
    let leaves = prop_oneof![
        1 => any::<bool>().prop_map(|value| (value.to_string(), tabulate(|_| value))),
        6 => (0..6_u32).prop_map(|var| (NAMES[var as usize].to_owned(), column(var))),
    ];
    leaves.prop_recursive(6, 48, 2, |inner| {
        (0..6, inner.clone(), inner).prop_map(|(op, (s, a), (t, b))| match op {
            0 => (format!("!{s}"), !a),
            1 => (format!("({s}&{t})"), a & b),
            2 => (format!("({s} | {t})"), a | b),
            3 => (format!("({s}\n^ {t})"), a ^ b),
            4 => (format!("({s}->{t})"), !a | b),
            _ => (format!("( {s} <-> {t} )"), !(a ^ b)),
        })
    })
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_formula_denotes_its_truth_table_and_prints_as_itself((text, a) in texts()) {
        let formula = parse(&text);
        prop_assert_eq!(table(&formula.to_bdd()), a);
        let spread = formula.to_bdd_with(|var| Bdd::var(SPARSE[var as usize]));
        prop_assert_eq!(table_over(SPARSE, &spread), a);
        prop_assert_eq!(tabulate(|row| formula.eval(|var| bit(row, var))), a);
        prop_assert_eq!(parse(&formula.to_string()), formula);
    }

    #[test]
    fn a_diagram_prints_as_a_formula_under_any_names(
        a in tables(), names in prop::collection::btree_set(names(), 6),
    ) {
        let text = Formula::from_bdd(&diagram(a), &names).to_string();
        prop_assert_eq!(table(&Formula::parse_with_names(&text, &names).unwrap().to_bdd()), a);
    }

    #[test]
    fn any_text_is_refused_or_read_as_what_it_prints(
        chars in prop::collection::vec(prop::sample::select(Vec::from_iter("ab!&(\"\\)->é #\n".chars())), 0..8),
    ) {
        if let Ok(formula) = Formula::parse(&String::from_iter(chars)) {
            prop_assert_eq!(Formula::parse(&formula.to_string()), Ok(formula));
        }
    }
}
