//! Formulas to test on, and their answers by plain enumeration.

use std::collections::BTreeSet;
use std::fmt::Write;

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

pub struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: i32) -> i32 {
        (self.0.next_u32() % bound.cast_unsigned()).cast_signed()
    }

    pub fn literal(&mut self, variables: i32) -> i32 {
        (1 + self.below(variables)) * (1 - 2 * self.below(2))
    }
}

/// Variables are numbered from 1, as in the file.
#[derive(Clone, Default)]
pub struct Sample {
    pub variables: i32,
    pub clauses: Vec<Vec<i32>>,
    pub shown: Option<Vec<i32>>,
    /// In tenths, for false and for true, of every variable or of none.
    pub weights: Vec<[i32; 2]>,
}

impl Sample {
    pub fn new(variables: i32, clauses: impl IntoIterator<Item = Vec<i32>>) -> Sample {
        Sample { variables, clauses: clauses.into_iter().collect(), ..Sample::default() }
    }

    /// With units, equivalences, tautologies, repeats and unused variables.
    pub fn small(dice: &mut Dice) -> Sample {
        let mut sample = Sample::new(1 + dice.below(12), []);
        for _ in 0..dice.below(3 * sample.variables) {
            let width = [1, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4, 6][dice.below(12) as usize];
            let clause: Vec<i32> = (0..width).map(|_| dice.literal(sample.variables)).collect();
            if width == 2 && dice.below(3) == 0 {
                sample.clauses.push(vec![-clause[0], -clause[1]]);
            }
            sample.clauses.push(clause);
        }
        sample
    }

    pub fn three_sat(dice: &mut Dice, variables: i32, clauses: usize) -> Sample {
        let clause = |_| (0..3).map(|_| dice.literal(variables)).collect();
        Sample::new(variables, (0..clauses).map(clause))
    }

    /// Each variable implies the next.
    pub fn chain(variables: i32) -> Sample {
        Sample::new(variables, (1..variables).map(|var| vec![-var, var + 1]))
    }

    /// One more pigeon than there are holes.
    pub fn pigeons(holes: i32) -> Sample {
        let sits = move |pigeon, hole| 1 + pigeon * holes + hole;
        let somewhere = (0..=holes).map(|p| (0..holes).map(|h| sits(p, h)).collect());
        let pairs = (0..=holes).flat_map(|p| (0..p).map(move |q| (p, q)));
        let apart =
            pairs.flat_map(|(p, q)| (0..holes).map(move |h| vec![-sits(p, h), -sits(q, h)]));
        Sample::new((holes + 1) * holes, somewhere.chain(apart))
    }

    pub fn projected(self, dice: &mut Dice) -> Sample {
        Sample {
            shown: Some((1..=self.variables).filter(|_| dice.below(2) == 0).collect()),
            ..self
        }
    }

    pub fn weighted(self, dice: &mut Dice, least: i32) -> Sample {
        let both = |_| [(); 2].map(|()| least + dice.below(12));
        Sample { weights: (0..self.variables).map(both).collect(), ..self }
    }

    pub fn text(&self) -> String {
        let mut text = format!("p cnf {} {}\n", self.variables, self.clauses.len());
        let mut line = |start: &str, numbers: &[i32]| {
            text += start;
            numbers.iter().for_each(|number| write!(text, "{number} ").unwrap());
            text += "0\n";
        };
        self.clauses.iter().for_each(|clause| line("", clause));
        self.shown.iter().for_each(|shown| line("c p show ", shown));
        for (var, [low, high]) in (1..).zip(&self.weights) {
            writeln!(text, "c p weight -{var} {low}e-1 0\nc p weight {var} {high}/10 0").unwrap();
        }
        text
    }

    /// The distinct models, as the literals of the shown variables.
    pub fn models(&self) -> BTreeSet<Vec<i32>> {
        let mut models = BTreeSet::new();
        self.extend(&self.clauses, &mut Vec::new(), &mut models);
        models
    }

    /// Tries both values of a variable from the shortest of the clauses that are `left`.
    fn extend(&self, left: &[Vec<i32>], chosen: &mut Vec<i32>, models: &mut BTreeSet<Vec<i32>>) {
        let is_open = |var: &i32| !chosen.contains(var) && !chosen.contains(&-var);
        let next = match left.iter().min_by_key(|clause| clause.len()) {
            Some(shortest) if shortest.is_empty() => return,
            Some(shortest) => Some(shortest[0]),
            None => (1..=self.variables).find(is_open),
        };
        let Some(next) = next else {
            let mut model = chosen.clone();
            model.retain(|l| self.shown.as_ref().is_none_or(|shown| shown.contains(&l.abs())));
            model.sort_by_key(|literal| literal.abs());
            models.insert(model);
            return;
        };
        for literal in [next, -next] {
            let mut left: Vec<_> = left.iter().filter(|c| !c.contains(&literal)).cloned().collect();
            left.iter_mut().for_each(|clause| clause.retain(|&other| other != -literal));
            chosen.push(literal);
            self.extend(&left, chosen, models);
            chosen.pop();
        }
    }

    /// The total weight of the models, rounded only at the end.
    pub fn weight(&self) -> f64 {
        let of = |&l: &i32| self.weights[l.unsigned_abs() as usize - 1][usize::from(l > 0)];
        let product = |model: &Vec<i32>| model.iter().map(of).product::<num_bigint::BigInt>();
        let total: num_bigint::BigInt = self.models().iter().map(product).sum();
        let places = self.shown.as_ref().map_or(self.weights.len(), Vec::len);
        format!("{total}e-{places}").parse().unwrap()
    }
}
