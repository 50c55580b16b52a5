//! Comparing circuits.

use bdd::circuit::{Circuit, Difference, Match, Options};

use crate::machine::{Dice, Machine, Step, assignments};

fn difference(a: &Machine, b: &Machine) -> Option<Difference> {
    let found = a.circuit().difference(&b.circuit(), Match::Position, &Options::new()).unwrap();
    if let Some(Difference { signal, values, variables, .. }) = &found {
        assert_eq!(variables[0], variables[1]);
        assert_ne!(values[0], values[1]);
        assert_eq!([a, b].map(|machine| read(machine.step(&variables[0]), signal)), *values);
    }
    found
}

fn read(step: Step, signal: &str) -> bool {
    let index: usize = signal.trim_matches(|c: char| !c.is_ascii_digit()).parse().unwrap();
    match &signal[..1] {
        "o" => step.outputs[index],
        "n" => step.next[index],
        "b" => step.bad[index],
        "c" => step.constraints[index],
        _ => panic!("no signal {signal}"),
    }
}

fn bench(lines: &str) -> Circuit {
    Circuit::from_bench(&lines.replace(';', "\n")).unwrap()
}

#[test]
fn circuits_differ_exactly_when_simulation_says_so() {
    let mut verdicts = [0; 2];
    for seed in 0..500 {
        let dice = &mut Dice::new(seed);
        let a = Machine::random(dice, 4, 2);
        let mut b = a.reworded();
        if let gates @ 1.. = b.gates.len() {
            b.gates[dice.below(gates)][1] ^= 1;
        }
        let same = assignments(6).all(|variables| {
            let [a, b] = [&a, &b].map(|machine| machine.step(&variables));
            [a.outputs, a.next, a.bad, a.constraints] == [b.outputs, b.next, b.bad, b.constraints]
        });
        assert_eq!(difference(&a, &b).is_none(), same, "seed {seed}");
        verdicts[usize::from(same)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
}

#[test]
fn a_difference_under_one_assignment_in_a_billion_is_found() {
    for seed in 0..100 {
        let dice = &mut Dice::new(seed);
        let a = Machine::random(dice, 30, 0);
        let (mut b, rare) = (a.reworded(), dice.bits(30));
        let is_rare = b.all((0..30).map(|index| a.input(index) ^ usize::from(!rare[index])));
        b.outputs[0] = b.xor(b.outputs[0], is_rare);
        assert_eq!(difference(&a, &b).unwrap().variables[0], rare, "seed {seed}");
    }
}

#[test]
fn multipliers_too_large_for_diagrams_are_compared_by_their_inner_signals() {
    let multiplier = Machine::multiplier(24, 0..24);
    assert_eq!(difference(&multiplier, &multiplier.reworded()), None);
}

#[test]
fn circuits_with_little_in_common_are_compared_by_their_diagrams() {
    let [up, down] = [Machine::multiplier(6, 0..6), Machine::multiplier(6, (0..6).rev())];
    assert_eq!(difference(&up, &down), None);
}

#[test]
fn names_or_positions_decide_which_signals_are_partners() {
    let a = bench("INPUT(p);INPUT(q);OUTPUT(y);OUTPUT(z);y = NOT(p);z = BUF(q)");
    let b = bench("INPUT(q);INPUT(p);OUTPUT(y);OUTPUT(z);y = NOT(p);z = BUF(q)");
    let c = bench("INPUT(q);INPUT(p);OUTPUT(z);OUTPUT(y);z = NOT(q);y = BUF(p)");
    for (other, agrees, differs) in
        [(b, Match::Name, Match::Position), (c, Match::Position, Match::Name)]
    {
        assert_eq!(a.difference(&other, agrees, &Options::new()), Ok(None));
        let found = a.difference(&other, differs, &Options::new()).unwrap().unwrap();
        assert_eq!(found.variables[0][0], found.variables[1][usize::from(differs == Match::Name)]);
        for (side, circuit) in [&a, &other].into_iter().enumerate() {
            let place = match differs {
                Match::Name => (0..2).find(|&index| circuit.output_name(index) == found.signal),
                _ => (0..2).find(|&index| a.output_name(index) == found.signal),
            };
            let outputs = circuit.simulate(&found.variables[side]).outputs;
            assert_eq!(outputs[place.unwrap()], found.values[side]);
        }
    }
}

#[test]
fn an_input_with_no_partner_may_take_any_value() {
    let a = bench("INPUT(p);OUTPUT(y);y = BUF(p)");
    let idle = bench("INPUT(extra);INPUT(p);OUTPUT(y);y = BUF(p)");
    let used = bench("INPUT(extra);INPUT(p);OUTPUT(y);y = OR(p, extra)");
    assert_eq!(a.difference(&idle, Match::Name, &Options::new()), Ok(None));
    let found = a.difference(&used, Match::Name, &Options::new()).unwrap().unwrap();
    assert_eq!(found.variables, [vec![false], vec![true, false]]);
}

#[test]
fn latches_that_start_differently_differ() {
    let resets = [Some(false), Some(true), None];
    for pair in resets.into_iter().flat_map(|a| resets.map(|b| [a, b])) {
        let [a, b] = pair.map(|reset| Machine { latches: vec![(2, reset)], ..Machine::new(1, 0) });
        let found = a.circuit().difference(&b.circuit(), Match::Name, &Options::new()).unwrap();
        assert_eq!(found.is_none(), pair[0] == pair[1]);
        if let Some(Difference { signal, values, .. }) = found {
            assert!(signal == "reset(l0)" && values[0] != values[1]);
            assert!(pair.iter().zip(values).all(|(reset, value)| *reset != Some(!value)));
        }
    }
}

#[test]
fn a_signal_with_no_partner_is_named() {
    let a = bench("INPUT(p);OUTPUT(y);y = BUF(p)");
    for (other, by, cause) in [
        ("INPUT(p);OUTPUT(z);z = BUF(p)", Match::Name, "no output to match `z`"),
        ("INPUT(y);OUTPUT(y);OUTPUT(y)", Match::Position, "number of outputs: 1 and 2"),
        ("INPUT(p);INPUT(y);OUTPUT(y)", Match::Position, "number of inputs: 1 and 2"),
        ("INPUT(p);OUTPUT(y);y = DFF(p)", Match::Name, "number of latches: 0 and 1"),
    ] {
        let mismatch = a.difference(&bench(other), by, &Options::new()).unwrap_err();
        assert!(mismatch.to_string().contains(cause), "{mismatch}");
    }
}
