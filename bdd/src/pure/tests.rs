//! What only the inside of a state shows.

use super::apply::Op;
use super::{Expr, Node, State};

fn conjunction() -> (State, [Expr; 3]) {
    let mut state = State::new();
    let (x, y) = (state.var(0), state.var(1));
    let both = state.and(x, y, 2).unwrap();
    (state, [x, y, both])
}

#[test]
fn a_snapshot_shares_the_memo_tables() {
    let (state, _) = conjunction();
    assert!(state.clone().tables.iter().zip(&state.tables).all(|(a, b)| a.ptr_eq(b)));
}

#[test]
fn each_broken_invariant_is_noticed() {
    let faults: [fn(&mut State, [Expr; 3]); 5] = [
        |state, [_, y, _]| _ = state.nodes.intern(Node { var: 0, low: y, high: y }),
        |state, [x, ..]| _ = state.node(0, x, Expr::True),
        |state, [x, y, both]| state.remember(Op::Or, x, y, both),
        |state, [x, y, _]| state.remember(Op::And, x, y, y),
        |state, [x, y, _]| state.nodes = state.compact([x, y]).nodes,
    ];
    for (number, fault) in faults.iter().enumerate() {
        let (mut state, functions) = conjunction();
        assert!(state.well_formed());
        fault(&mut state, functions);
        assert!(!state.well_formed(), "fault {number}");
    }
}
