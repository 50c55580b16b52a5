//! An and-inverter graph of the tests' own, which can be simulated and written as a file.

use bdd::circuit::Circuit;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// As in AIGER: twice a variable, and one more if it is negated.
pub type Literal = usize;

pub struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    pub fn bits(&mut self, count: usize) -> Vec<bool> {
        (0..count).map(|_| self.below(2) == 1).collect()
    }

    pub fn shuffled(&mut self, count: usize) -> Vec<usize> {
        let mut items: Vec<usize> = (0..count).collect();
        (1..count).for_each(|place| items.swap(place, self.below(place + 1)));
        items
    }
}

pub fn assignments(count: usize) -> impl Iterator<Item = Vec<bool>> {
    (0..1usize << count).map(move |row| (0..count).map(|bit| row >> bit & 1 == 1).collect())
}

#[derive(Clone, Debug, Default)]
pub struct Machine {
    pub inputs: usize,
    /// Each latch's next state and reset.
    pub latches: Vec<(Literal, Option<bool>)>,
    pub gates: Vec<[Literal; 2]>,
    pub outputs: Vec<Literal>,
    pub bad: Vec<Literal>,
    pub constraints: Vec<Literal>,
}

pub struct Step {
    pub outputs: Vec<bool>,
    pub next: Vec<bool>,
    pub bad: Vec<bool>,
    pub constraints: Vec<bool>,
}

impl Machine {
    pub fn new(inputs: usize, latches: usize) -> Machine {
        Machine { inputs, latches: vec![(0, Some(false)); latches], ..Machine::default() }
    }

    pub fn random(dice: &mut Dice, inputs: usize, latches: usize) -> Machine {
        let mut machine = Machine::new(inputs, latches);
        for _ in 0..dice.below(30) {
            let [a, b, c] = [(); 3].map(|()| machine.any(dice));
            match dice.below(4) {
                0 => machine.xor(a, b),
                1 => machine.choose(a, b, c),
                _ => machine.and(a, b),
            };
        }
        for latch in 0..latches {
            let reset = [None, Some(true), Some(false), Some(false)][dice.below(4)];
            machine.latches[latch] = (machine.any(dice), reset);
        }
        machine.outputs = (0..1 + dice.below(3)).map(|_| machine.any(dice)).collect();
        for _ in 0..dice.below(3) {
            let [a, b] = [(); 2].map(|()| machine.any(dice));
            let bad = machine.and(a, b);
            machine.bad.push(bad);
        }
        for _ in 0..dice.below(4).saturating_sub(1) {
            let [a, b] = [(); 2].map(|()| machine.any(dice));
            let constraint = machine.or(a, b);
            machine.constraints.push(constraint);
        }
        machine
    }

    /// A product of two words, with the rows of partial products added in the given sequence.
    pub fn multiplier(width: usize, rows: impl Iterator<Item = usize>) -> Machine {
        let mut machine = Machine::new(2 * width, 0);
        let mut sum = vec![0; 2 * width];
        for row in rows {
            let mut addend = vec![0; 2 * width];
            for bit in 0..width {
                addend[row + bit] = machine.and(machine.input(row), machine.input(width + bit));
            }
            sum = machine.add(&sum, &addend);
        }
        Machine { outputs: sum, ..machine }
    }

    pub fn variables(&self) -> usize {
        self.inputs + self.latches.len()
    }

    fn largest(&self) -> usize {
        self.variables() + self.gates.len()
    }

    pub fn any(&self, dice: &mut Dice) -> Literal {
        dice.below(2 * self.largest() + 2)
    }

    pub fn input(&self, index: usize) -> Literal {
        2 * (1 + index)
    }

    pub fn latch(&self, index: usize) -> Literal {
        self.input(self.inputs + index)
    }

    pub fn and(&mut self, a: Literal, b: Literal) -> Literal {
        self.gates.push([a.max(b), a.min(b)]);
        2 * self.largest()
    }

    pub fn or(&mut self, a: Literal, b: Literal) -> Literal {
        self.and(a ^ 1, b ^ 1) ^ 1
    }

    pub fn xor(&mut self, a: Literal, b: Literal) -> Literal {
        self.choose(a, b ^ 1, b)
    }

    pub fn choose(&mut self, test: Literal, then: Literal, otherwise: Literal) -> Literal {
        let (a, b) = (self.and(test, then), self.and(test ^ 1, otherwise));
        self.or(a, b)
    }

    pub fn all(&mut self, literals: impl IntoIterator<Item = Literal>) -> Literal {
        literals.into_iter().fold(1, |all, literal| self.and(all, literal))
    }

    /// Lowest bit first, and with no carry out.
    pub fn add(&mut self, a: &[Literal], b: &[Literal]) -> Vec<Literal> {
        let mut carry = 0;
        let bit = |(&a, &b)| {
            let differ = self.xor(a, b);
            let sum = self.xor(differ, carry);
            carry = self.choose(differ, carry, a);
            sum
        };
        a.iter().zip(b).map(bit).collect()
    }

    /// The same functions from other gates: `a & b` becomes `a & !(a & !b)`.
    pub fn reworded(&self) -> Machine {
        let mut other = Machine { gates: Vec::new(), ..self.clone() };
        let mut literals: Vec<Literal> = (0..=self.variables()).map(|index| 2 * index).collect();
        let through =
            |literals: &[Literal], literal: Literal| literals[literal / 2] ^ (literal % 2);
        for gate in &self.gates {
            let [a, b] = gate.map(|literal| through(&literals, literal));
            let only_a = other.and(a, b ^ 1);
            literals.push(other.and(a, only_a ^ 1));
        }
        (other.latches.iter_mut().map(|(next, _)| next))
            .chain(other.outputs.iter_mut().chain(&mut other.bad).chain(&mut other.constraints))
            .for_each(|literal| *literal = through(&literals, *literal));
        other
    }

    pub fn step(&self, variables: &[bool]) -> Step {
        assert_eq!(variables.len(), self.variables());
        let mut values = [&[false], variables].concat();
        let read = |values: &[bool], literal: Literal| values[literal / 2] != (literal % 2 == 1);
        for &[a, b] in &self.gates {
            values.push(read(&values, a) && read(&values, b));
        }
        let all = |literals: &[Literal]| literals.iter().map(|&l| read(&values, l)).collect();
        Step {
            outputs: all(&self.outputs),
            next: self.latches.iter().map(|&(next, _)| read(&values, next)).collect(),
            bad: all(&self.bad),
            constraints: all(&self.constraints),
        }
    }

    /// Text AIGER, last gate first.
    pub fn text(&self) -> String {
        let gates = self.gates.iter().copied().enumerate().rev();
        let line = |(index, [a, b]): (usize, [Literal; 2])| {
            format!("{} {a} {b}\n", self.input(self.variables() + index))
        };
        self.before_gates(true) + &gates.map(line).collect::<String>()
    }

    pub fn binary(&self) -> Vec<u8> {
        let mut bytes = self.before_gates(false).into_bytes();
        for (index, &[a, b]) in self.gates.iter().enumerate() {
            for mut difference in [self.input(self.variables() + index) - a, a - b] {
                while difference >= 0x80 {
                    bytes.push(difference as u8 | 0x80);
                    difference >>= 7;
                }
                bytes.push(difference as u8);
            }
        }
        bytes
    }

    pub fn circuit(&self) -> Circuit {
        Circuit::from_aiger(self.text().as_bytes()).unwrap()
    }

    fn before_gates(&self, is_text: bool) -> String {
        let Machine { inputs, latches, gates, outputs, bad, constraints } = self;
        let lengths = [latches.len(), outputs.len(), gates.len(), bad.len(), constraints.len()];
        let lengths = lengths.map(|length| length.to_string()).join(" ");
        let format = if is_text { "aag" } else { "aig" };
        let mut lines = vec![format!("{format} {} {inputs} {lengths}", self.largest())];
        lines.extend((0..*inputs).filter(|_| is_text).map(|index| self.input(index).to_string()));
        for (index, (next, reset)) in latches.iter().enumerate() {
            let own = self.latch(index);
            let rest = format!("{next} {}", reset.map_or(own, usize::from));
            lines.push(if is_text { format!("{own} {rest}") } else { rest });
        }
        lines.extend(outputs.iter().chain(bad).chain(constraints).map(Literal::to_string));
        lines.join("\n") + "\n"
    }
}
