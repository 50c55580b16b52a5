//! The lines of a DIMACS file that give names, a projection, weights and the task.

use std::collections::BTreeMap;

use super::clauses::var_of;
use super::file::Cnf;
use super::pace::check_now_and_then;
use super::token::{self, fault, first_word};
use super::weight::{Fraction, MAX_DIGITS, Weights};
use crate::error::quote;
use crate::{ReadError, Var};

/// Literals stay text until the end, because they may come before the header that bounds them.
#[derive(Default)]
pub(super) struct Annotations<'a> {
    names: Vec<(u32, &'a str)>,
    shown: Vec<(usize, &'a str)>,
    weights: Vec<(usize, &'a str, Fraction)>,
    /// In the 2020 format a literal with no weight weighs 1, whatever its opposite weighs.
    missing_weight_is_one: bool,
    task: Option<(usize, &'a str)>,
}

impl<'a> Annotations<'a> {
    /// Reads what follows a `c`.
    pub fn comment(&mut self, line: usize, text: &'a str) -> Result<(), ReadError> {
        let (first, rest) = first_word(text);
        match (first, first_word(rest)) {
            ("p", ("show", variables)) => self.show(line, variables),
            ("p", ("weight", weight)) => self.weight(line, weight)?,
            ("ind", _) if rest.split_whitespace().all(token::is_integer) && !rest.is_empty() => {
                self.show(line, rest);
            }
            ("t", (task @ ("mc" | "wmc" | "pmc" | "pwmc" | "wpmc"), _)) => {
                self.task.get_or_insert((line, task));
            }
            (_, ("", _)) => {}
            // Kconfig exporters mark the variables that they add with a `$`.
            _ => (self.names).extend(first.trim_end_matches('$').parse().map(|id| (id, rest))),
        }
        Ok(())
    }

    pub fn show(&mut self, line: usize, variables: &'a str) {
        self.shown.push((line, variables));
    }

    pub fn weight_2020(&mut self, line: usize, text: &'a str) -> Result<(), ReadError> {
        self.missing_weight_is_one = true;
        self.weight(line, text)
    }

    fn weight(&mut self, line: usize, text: &'a str) -> Result<(), ReadError> {
        let (literal, rest) = first_word(text);
        let (weight, "" | "0") = first_word(rest) else {
            let cause = format!("expected `LITERAL WEIGHT 0`, found {}", quote(text));
            return Err(fault(line, cause));
        };
        let Some(weight) = Fraction::parse(weight) else {
            let cause = format!(
                "expected a weight such as 2, 0.25, 1e-7 or 1/3 (at most {MAX_DIGITS} digits, \
                 exponent within ±{MAX_DIGITS}), found {}",
                quote(weight)
            );
            return Err(fault(line, cause));
        };
        self.weights.push((line, literal, weight));
        Ok(())
    }

    pub fn has_weights(&self) -> bool {
        !self.weights.is_empty()
    }

    pub fn apply(self, cnf: &mut Cnf) -> Result<(), ReadError> {
        cnf.names = self.resolve_names(cnf.variables);
        let shown = self.resolve_projection(cnf.variables)?;
        let mut weights = self.resolve_weights(cnf.variables)?;
        let (mut projected, mut weighted) = (!self.shown.is_empty(), self.has_weights());
        if let Some((line, task)) = self.task {
            for (given, letter, what) in
                [(projected, 'p', "projection"), (weighted, 'w', "weights")]
            {
                if given && !task.contains(letter) {
                    let cause = format!("ignored the file's {what}, because the task is `{task}`");
                    cnf.warnings.push(fault(line, cause));
                }
            }
            projected &= task.contains('p');
            weighted = task.contains('w');
        }
        weights.retain(|var, _| !projected || shown.binary_search(var).is_ok());
        cnf.projection = projected.then_some(shown);
        cnf.weights = weighted.then_some(weights);
        Ok(())
    }

    fn resolve_names(&self, variables: u32) -> BTreeMap<Var, String> {
        // Where every variable has a name, one of them may well be called `variables`.
        let all_named = self.names.len() == variables as usize;
        let mut names = BTreeMap::new();
        for &(id, name) in &self.names {
            let noun = first_word(name).0.trim_end_matches([',', '.']);
            let is_prose =
                !all_named && ["variables", "vars", "clauses", "literals"].contains(&noun);
            if (1..=variables).contains(&id) && !is_prose {
                names.entry(id - 1).or_insert_with(|| name.to_owned());
            }
        }
        names
    }

    fn resolve_projection(&self, variables: u32) -> Result<Vec<Var>, ReadError> {
        let mut shown = Vec::new();
        for &(line, text) in &self.shown {
            for word in text.split_whitespace() {
                match token::literal(line, word, variables)? {
                    0 => {}
                    literal @ 1.. => shown.push(var_of(literal)),
                    literal => {
                        let cause =
                            format!("a projection lists variables, but {literal} is negative");
                        return Err(fault(line, cause));
                    }
                }
            }
        }
        shown.sort_unstable();
        shown.dedup();
        Ok(shown)
    }

    fn resolve_weights(&self, variables: u32) -> Result<BTreeMap<Var, Weights>, ReadError> {
        let mut given: BTreeMap<Var, [Option<&Fraction>; 2]> = BTreeMap::new();
        for &(line, word, ref weight) in &self.weights {
            check_now_and_then(line);
            let literal = token::literal(line, word, variables)?;
            if literal == 0 {
                return Err(fault(line, "0 is not a literal, so it has no weight"));
            }
            let side = &mut given.entry(var_of(literal)).or_default()[usize::from(literal > 0)];
            if *side.get_or_insert(weight) != weight {
                let cause = format!("literal {literal} already has a different weight");
                return Err(fault(line, cause));
            }
        }
        let side = |own: Option<&Fraction>, opposite: Option<&Fraction>| match (own, opposite) {
            (Some(own), _) => own.clone(),
            (None, Some(opposite)) if !self.missing_weight_is_one => opposite.complement(),
            (None, _) => Fraction::one(),
        };
        let both = |(var, [low, high]): (Var, [_; 2])| {
            (var, Weights::new(side(low, high), side(high, low)))
        };
        Ok(given.into_iter().map(both).collect())
    }
}
