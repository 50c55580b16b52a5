//! Recovering from a diagram that blows up. A budget counts the nodes of the whole process, so this
//! test has one to itself.

use std::time::Duration;

use bdd::{Bdd, Formula, Var};
use hashcons_core::Limit;

fn any_pair(pairs: Var, place: impl Fn(Var) -> (Var, Var)) -> Bdd {
    let both = |(x, y)| Bdd::var(x) & Bdd::var(y);
    (0..pairs).map(place).map(both).fold(Bdd::constant(false), |f, pair| f | pair)
}

#[test]
fn a_bad_order_ends_at_its_limit_and_a_good_one_then_fits() {
    let earlier = any_pair(3, |i| (i, 3 + i));
    let blow_up = || any_pair(40, |i| (i, 40 + i));
    let nodes = || Limit::new().nodes(10_000);

    let error = nodes().run(blow_up).unwrap_err().to_string();
    assert!(error.contains("10000") && error.contains("node"), "{error}");
    let error = Limit::new().time(Duration::from_millis(200)).run(blow_up).unwrap_err().to_string();
    assert!(error.contains("200") && error.contains("time"), "{error}");

    assert_eq!(earlier.sat_count(6), 37_u32.into());
    assert_eq!(earlier, any_pair(3, |i| (i, 3 + i)));
    let interleaved = nodes().run(|| any_pair(500, |i| (2 * i, 2 * i + 1))).unwrap();
    assert_eq!(interleaved.node_count(), 1000);

    let text = Vec::from_iter((0..500).map(|i| format!("x{i} & y{i}"))).join(" | ");
    let parsed = nodes().run(|| Formula::parse(&text).unwrap().to_bdd()).unwrap();
    assert_eq!(parsed, interleaved);
}
