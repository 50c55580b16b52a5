//! Reachable states, verdicts and witnesses.

use std::cell::Cell;
use std::collections::BTreeSet;

use bdd::BigUint;
use bdd::circuit::{Circuit, Options, Progress, Reach};

use crate::machine::{Dice, Machine, Step, assignments};

fn properties(step: Step) -> Vec<bool> {
    if step.bad.is_empty() { step.outputs } else { step.bad }
}

fn is_initial(machine: &Machine, state: &[bool]) -> bool {
    machine.latches.iter().zip(state).all(|(&(_, reset), &value)| reset != Some(!value))
}

/// The states, the depth and each property's first bad step, one state at a time.
fn explicit_search(machine: &Machine) -> (usize, usize, Vec<Option<usize>>) {
    let steps = |state: &[bool]| -> Vec<Step> {
        let steps = assignments(machine.inputs).map(|i| machine.step(&[&i, state].concat()));
        steps.filter(|step| !step.constraints.contains(&false)).collect()
    };
    let mut verdicts =
        vec![None; properties(machine.step(&vec![false; machine.variables()])).len()];
    let mut found: Vec<_> =
        assignments(machine.latches.len()).filter(|state| is_initial(machine, state)).collect();
    let (mut seen, mut depth) = (BTreeSet::new(), 0);
    loop {
        found.retain(|state| !steps(state).is_empty() && seen.insert(state.clone()));
        if found.is_empty() {
            return (seen.len(), depth.max(1) - 1, verdicts);
        }
        for step in std::mem::take(&mut found).iter().flat_map(|state| steps(state)) {
            found.push(step.next.clone());
            for (verdict, is_bad) in verdicts.iter_mut().zip(properties(step)) {
                *verdict = verdict.or(is_bad.then_some(depth));
            }
        }
        depth += 1;
    }
}

/// Replays the text of each witness, as a checker of AIGER witnesses does.
fn replay(machine: &Machine, reach: &Reach) {
    for (index, property) in reach.properties.iter().enumerate() {
        assert_eq!(property.witness.is_some(), property.unsafe_at.is_some());
        let Some(text) = property.witness.as_ref().map(ToString::to_string) else { continue };
        let ["1", name, initial, steps @ .., "."] = &text.lines().collect::<Vec<_>>()[..] else {
            panic!("not a witness: {text}");
        };
        assert_eq!(*name, format!("b{index}"));
        assert_eq!(Some(steps.len() - 1), property.unsafe_at);
        let bits = |line: &str| -> Vec<bool> { line.chars().map(|digit| digit == '1').collect() };
        let (mut state, mut is_bad) = (bits(initial), false);
        assert!(is_initial(machine, &state));
        for inputs in steps {
            let step = machine.step(&[bits(inputs), state].concat());
            assert!(!step.constraints.contains(&false));
            state = step.next.clone();
            is_bad = properties(step)[index];
        }
        assert!(is_bad);
    }
}

fn check(machine: &Machine, options: Options<'_>) -> Reach {
    let reach = machine.circuit().reach(&options.witnesses(true));
    let (states, depth, verdicts) = explicit_search(machine);
    assert_eq!((&reach.states, reach.depth), (&states.into(), depth), "{machine:?}");
    assert!(reach.properties.iter().map(|property| property.unsafe_at).eq(verdicts), "{machine:?}");
    replay(machine, &reach);
    reach
}

#[test]
fn random_machines_agree_with_explicit_search_and_their_witnesses_replay() {
    let (mut safe, mut late) = (0, 0);
    for seed in 0..1000 {
        let dice = &mut Dice::new(seed);
        let machine = Machine::random(dice, seed as usize % 4, seed as usize % 9);
        check(&machine, Options::new().order(&dice.shuffled(machine.variables())));
        for property in check(&machine, Options::new()).properties {
            safe += usize::from(property.unsafe_at.is_none());
            late += usize::from(property.unsafe_at > Some(1));
        }
    }
    assert!(safe > 100 && late > 20, "{safe} {late}");
}

#[test]
fn a_relation_of_many_clusters_agrees_with_explicit_search() {
    for seed in 0..4 {
        let dice = &mut Dice::new(seed);
        let mut machine = Machine::new(3, 12);
        for latch in 0..12 {
            let mut next = machine.latch((latch + 1) % 12);
            for _ in 0..5 {
                let term: Vec<_> = (0..3).map(|_| 2 + dice.below(2 * 15)).collect();
                let term = machine.all(term);
                next = machine.xor(next, term);
            }
            machine.latches[latch].0 = next;
        }
        let all: Vec<_> = (0..12).map(|latch| machine.latch(latch)).collect();
        machine.bad = vec![machine.all(all)];
        machine.constraints = vec![machine.or(machine.input(0), machine.latch(5))];
        assert!(check(&machine, Options::new()).depth > 3);
    }
}

#[test]
fn sifting_in_the_middle_of_a_search_changes_no_answer() {
    // Two shift registers take the same bits. Their gates don't show which latches will be equal.
    const LENGTH: usize = 20;
    let mut machine = Machine::new(1, 2 * LENGTH);
    for latch in 0..2 * LENGTH {
        let source = if latch % LENGTH == 0 { machine.input(0) } else { machine.latch(latch - 1) };
        machine.latches[latch].0 = source;
    }
    let all: Vec<_> = (0..2 * LENGTH).map(|latch| machine.latch(latch)).collect();
    machine.bad = vec![machine.xor(all[LENGTH - 1], all[2 * LENGTH - 1]), machine.all(all)];
    let (step, sifted_at) = (Cell::new(0), Cell::new(0));
    let report = |progress| match progress {
        Progress::Step(now) => step.set(now),
        Progress::Sifting { .. } => sifted_at.set(step.get()),
        _ => {}
    };
    let reach = machine.circuit().reach(&Options::new().witnesses(true).progress(&report));
    assert!(sifted_at.get() > 0);
    assert_eq!((&reach.states, reach.depth), (&(1u32 << LENGTH).into(), LENGTH));
    assert_eq!([0, 1].map(|index| reach.properties[index].unsafe_at), [None, Some(LENGTH)]);
    replay(&machine, &reach);
}

#[test]
fn words_that_only_a_later_stage_adds_are_interleaved() {
    // Two words pass through two stages, beside their sum. A stall holds every register.
    const WIDTH: usize = 24;
    let mut machine = Machine::new(2 * WIDTH + 1, 5 * WIDTH);
    let word = |first: usize| -> Vec<_> { (0..WIDTH).map(|bit| first + 2 * bit).collect() };
    let [x, y] = [0, 1].map(|index| word(machine.input(index * WIDTH)));
    let [p, q, later_p, later_q, sum] = [0, 1, 2, 3, 4].map(|i| word(machine.latch(i * WIDTH)));
    let (early, late) = (machine.add(&p, &q), machine.add(&later_q, &later_p));
    for (latch, source) in [x, y, p, q, early].concat().into_iter().enumerate() {
        let next = machine.choose(machine.input(2 * WIDTH), machine.latch(latch), source);
        machine.latches[latch].0 = next;
    }
    let same: Vec<_> = sum.iter().zip(late).map(|(&a, b)| machine.xor(a, b) ^ 1).collect();
    machine.bad = vec![machine.all(same) ^ 1];
    let reach = machine.circuit().reach(&Options::new());
    assert_eq!((reach.states, reach.depth), ((1u128 << (4 * WIDTH)).into(), 2));
    assert_eq!(reach.properties[0].unsafe_at, None);
}

#[test]
fn a_long_search_with_merged_clusters_loses_no_state() {
    // A shift register, and one more latch that holds the negation of its first.
    const LENGTH: usize = 600;
    let mut machine = Machine::new(1, LENGTH + 1);
    for latch in 1..LENGTH {
        machine.latches[latch].0 = machine.latch(latch - 1);
    }
    machine.latches[0].0 = machine.input(0);
    machine.latches[LENGTH] = (machine.input(0) ^ 1, Some(true));
    machine.bad = vec![machine.xor(machine.latch(0), machine.latch(LENGTH)) ^ 1];
    let reach = machine.circuit().reach(&Options::new());
    assert_eq!((reach.states, reach.depth), (BigUint::from(1u32) << LENGTH, LENGTH));
    assert_eq!(reach.properties[0].unsafe_at, None);
}

#[test]
fn a_constraint_holds_in_the_bad_step_too() {
    let verdict = |text: &str| {
        let reach = Circuit::from_aiger(text.as_bytes()).unwrap().reach(&Options::new());
        reach.properties[0].unsafe_at
    };
    assert_eq!(verdict("aag 1 1 0 0 0 1\n2\n2\n"), Some(0));
    assert_eq!(verdict("aag 1 1 0 0 0 1 1\n2\n2\n3\n"), None);
}

#[test]
fn outputs_are_properties_only_in_aiger_with_no_bad_section() {
    let names = |circuit: Circuit| -> Vec<String> {
        circuit.reach(&Options::new()).properties.into_iter().map(|p| p.name).collect()
    };
    assert_eq!(names(Circuit::from_aiger(b"aag 1 1 0 2 0\n2\n2\n3\n").unwrap()), ["o0", "o1"]);
    assert_eq!(names(Circuit::from_aiger(b"aag 1 1 0 1 0 1\n2\n2\n3\n").unwrap()), ["b0"]);
    assert!(names(Circuit::from_bench("INPUT(a)\nOUTPUT(q)\nq = DFF(a)").unwrap()).is_empty());
}

#[test]
fn justice_is_skipped_and_counted_and_witnesses_come_only_on_request() {
    let circuit = Circuit::from_aiger(b"aag 1 0 1 0 0 1 0 1 1\n2 3\n2\n1\n2\n0\n").unwrap();
    let reach = circuit.reach(&Options::new());
    assert_eq!((reach.states, reach.skipped_justice), (2u32.into(), 1));
    assert_eq!((reach.properties[0].unsafe_at, &reach.properties[0].witness), (Some(1), &None));
}
