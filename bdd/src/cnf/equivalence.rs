//! Literals that imply each other through clauses of two literals.

use super::clauses::{Clauses, Literal, Occurrences, literal, slot};
use crate::Var;

/// The strongly connected components of the implication graph that have several literals, by
/// Kosaraju's algorithm. The negation of each class is a class too.
pub(super) fn classes(
    clauses: &Clauses,
    occurrences: &Occurrences,
    variables: usize,
) -> Vec<Vec<Literal>> {
    let implied_by = |cause: Literal| {
        occurrences.of(-cause).filter_map(move |index| match *clauses.get(index) {
            [a, b] => Some(if a == -cause { b } else { a }),
            _ => None,
        })
    };

    let mut seen = vec![false; 2 * variables];
    let mut finished = Vec::new();
    let literals = (0..variables as Var).flat_map(|var| [literal(var, false), literal(var, true)]);
    let mut stack = Vec::new();
    for start in literals {
        stack.push((start, false));
        while let Some((next, is_finished)) = stack.pop() {
            if is_finished {
                finished.push(next);
            } else if !std::mem::replace(&mut seen[slot(next)], true) {
                stack.push((next, true));
                stack.extend(implied_by(next).map(|implied| (implied, false)));
            }
        }
    }

    // By contraposition, the reversed graph is the graph of the negations.
    let mut unclassed = seen;
    let mut take = |literal: &Literal| std::mem::take(&mut unclassed[slot(*literal)]);
    let (mut classes, mut class) = (Vec::new(), Vec::new());
    for start in finished.into_iter().rev() {
        class.extend(Some(start).filter(&mut take));
        let mut done = 0;
        while let Some(&next) = class.get(done) {
            class.extend(implied_by(-next).map(|implied| -implied).filter(&mut take));
            done += 1;
        }
        if class.len() > 1 {
            classes.push(class.clone());
        }
        class.clear();
    }
    classes
}
