//! The order that a user gives.

use std::collections::{HashMap, HashSet};

use bdd::problem::Options;

use crate::args::Common;
use crate::console;
use crate::outcome::Failure;
use crate::output::quoted;
use crate::source::{Name, Source, read_bytes};

pub fn options(order: &[usize]) -> Options<'_> {
    Options::new().order(order).progress(&console::report)
}

/// The indices of the variables that `--order` or `--order-file` lists, or none.
pub fn read(common: &Common, source: &Source<'_>) -> Result<Vec<usize>, Failure> {
    if let Some(list) = &common.order {
        resolve(list, source).map_err(|(_, cause)| Failure::of("--order", cause))
    } else if let Some(path) = &common.order_file {
        let text = bdd::input::decode(read_bytes(path)?).map_err(|e| Failure::of(Name(path), e))?;
        let at_line = |(line, cause)| Failure::of(Name(path), format!("line {line}: {cause}"));
        resolve(&text, source).map_err(at_line)
    } else {
        Ok(Vec::new())
    }
}

fn resolve(text: &str, source: &Source<'_>) -> Result<Vec<usize>, (usize, String)> {
    let problem = &source.problem;
    // Later entries win: a name over a number, and the first of two equal names.
    let indices = (0..problem.variable_count()).rev();
    let numbers = indices.clone().map(|i| (problem.variable_number(i).to_string().into(), i));
    let known: HashMap<_, _> =
        numbers.chain(indices.map(|i| (problem.variable_name(i), i))).collect();
    let is_known = |name: &str| known.contains_key(name);

    let (mut order, mut seen) = (Vec::new(), HashSet::new());
    for (line, text) in (1..).zip(text.lines()) {
        let items = split(text, |c| c == ',', is_known).into_iter();
        for word in items.flat_map(|item| split(item, char::is_whitespace, is_known)) {
            let fault = |what: &str| (line, format!("`{}` {what}", quoted(word, |_| false)));
            let unknown = || fault(&format!("is not a variable of {}", source.name));
            let index = *known.get(word).ok_or_else(unknown)?;
            if !seen.insert(index) {
                return Err(fault("is listed twice"));
            }
            order.push(index);
        }
    }
    Ok(order)
}

/// A name may hold separators, so a text is split only if it is not one.
fn split(text: &str, separator: fn(char) -> bool, is_known: impl Fn(&str) -> bool) -> Vec<&str> {
    if is_known(text.trim()) {
        vec![text.trim()]
    } else {
        text.split(separator).filter(|part| !part.trim().is_empty()).collect()
    }
}
