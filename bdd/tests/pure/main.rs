//! The pure design against `Bdd`.

#![cfg(feature = "pure")]

use bdd::Bdd;
use bdd::pure::{Expr, State};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

const VARS: u32 = 6;
const FUEL: usize = VARS as usize;

/// An operator, and two choices among the functions made before.
type Step = (u8, Index, Index);

fn programs() -> impl Strategy<Value = Vec<Step>> {
    prop::collection::vec((0..4_u8, any::<Index>(), any::<Index>()), 1..40)
}

/// The same functions, made in both designs.
#[derive(Clone)]
struct Twins {
    state: State,
    functions: Vec<(Expr, Bdd)>,
}

impl Twins {
    fn after(program: &[Step]) -> Twins {
        let mut state = State::new();
        let mut functions: Vec<_> = (0..VARS).map(|v| (state.var(v), Bdd::var(v))).collect();
        functions.extend([false, true].map(|value| (value.into(), Bdd::constant(value))));
        let mut twins = Twins { state, functions };
        program.iter().for_each(|step| twins.step(step));
        twins
    }

    fn step(&mut self, (operator, first, second): &Step) {
        let ((a, f), (b, g)) = (first.get(&self.functions), second.get(&self.functions));
        let (expr, bdd) = match operator {
            0 => (self.state.not(*a, FUEL), !f),
            1 => (self.state.and(*a, *b, FUEL), f & g),
            2 => (self.state.or(*a, *b, FUEL), f | g),
            _ => (self.state.xor(*a, *b, FUEL), f ^ g),
        };
        self.functions.push((expr.unwrap(), bdd));
    }

    fn agree_in(&self, state: &State) -> bool {
        state.well_formed() && self.functions.iter().all(|(expr, bdd)| state.to_bdd(*expr) == *bdd)
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn every_operation_agrees_with_bdd(program in programs(), point: u8) {
        let twins = Twins::after(&program);
        let (mut state, value) = (twins.state.clone(), |var| point >> var & 1 == 1);
        prop_assert!(twins.agree_in(&state));
        for (a, f) in &twins.functions {
            prop_assert_eq!(state.insert(f), *a);
            prop_assert_eq!(state.node_count(*a), f.node_count());
            prop_assert_eq!(state.eval(*a, value), f.eval(value));
            prop_assert!(twins.functions.iter().all(|(b, g)| (a == b) == (f == g)));
        }
    }

    #[test]
    fn a_state_only_grows_and_its_snapshots_stay(program in programs()) {
        let mut twins = Twins::after(&[]);
        for step in &program {
            let (before, text) = (twins.clone(), format!("{:?}", twins.state));
            twins.step(step);
            prop_assert!(twins.state.len() >= before.state.len());
            prop_assert!(before.agree_in(&twins.state));
            prop_assert_eq!(format!("{:?}", before.state), text);
        }
    }

    #[test]
    fn work_goes_on_after_compaction(first in programs(), second in programs(), keep: u64) {
        let mut twins = Twins::after(&first);
        let mut chosen = (0..).map(|position| position == 0 || keep >> position & 1 == 1);
        twins.functions.retain(|_| chosen.next() == Some(true));
        twins.state = twins.state.compact(twins.functions.iter().map(|(expr, _)| *expr));
        let mut fresh = State::new();
        twins.functions.iter().for_each(|(_, bdd)| _ = fresh.insert(bdd));
        prop_assert_eq!(twins.state.len(), fresh.len());
        prop_assert!(twins.agree_in(&twins.state));
        second.iter().for_each(|step| twins.step(step));
        prop_assert!(twins.agree_in(&twins.state));
    }

    #[test]
    fn too_little_fuel_never_gives_a_wrong_answer(program in programs(), fuel in 0..FUEL) {
        let Twins { mut state, functions } = Twins::after(&program);
        let [.., (a, f), (b, g)] = &functions[..] else { unreachable!() };
        let answer = state.xor(*a, *b, fuel).or_else(|_| state.xor(*a, *b, FUEL))?;
        prop_assert_eq!(state.to_bdd(answer), f ^ g);
        prop_assert!(state.well_formed());
    }
}

#[test]
fn ids_are_the_same_in_every_run() {
    let mut state = State::new();
    let f = state.insert(&(Bdd::var(0) & Bdd::var(1)));
    state.not(f, 2).unwrap();
    let nodes = [
        "%0: Node { var: 1, low: False, high: True }",
        "%1: Node { var: 0, low: False, high: Node(%0) }",
        "%2: Node { var: 1, low: True, high: False }",
        "%3: Node { var: 0, low: True, high: Node(%2) }",
    ];
    assert_eq!(format!("{state:?}"), format!("State {{ nodes: {{{}}}, .. }}", nodes.join(", ")));
}

#[test]
fn fuel_bounds_the_depth_and_the_stack_does_not() {
    let (mut state, all) = (State::new(), Bdd::cube((0..50_000).map(|var| (var, true))));
    let f = state.insert(&all);
    assert!(state.not(f, 49_999).unwrap_err().to_string().contains("out of fuel"));
    let negation = state.not(f, 50_000).unwrap();
    assert_eq!(state.to_bdd(negation), !all);
}

#[test]
fn a_remembered_result_needs_no_fuel_even_after_compaction() {
    let mut state = State::new();
    let (x, y) = (state.var(0), state.var(u32::MAX));
    assert!(state.and(x, y, 0).is_err());
    let both = state.and(x, y, 1).unwrap();
    assert_eq!(state.compact([x, both]).and(y, x, 0), Ok(both));
    assert!(state.compact([x, y]).and(y, x, 0).is_err());
}

#[test]
fn a_snapshot_can_go_to_another_thread() {
    let mut state = State::new();
    let (x, mut snapshot) = (state.var(0), state.clone());
    let there = std::thread::spawn(move || snapshot.not(x, 1)).join().unwrap();
    assert_eq!(there, state.not(x, 1));
}
