//! The sequence in which to conjoin the parts of a relation, so that variables can go early.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// What it is worth that a part is the last to use a variable, against 1 for being the first.
const LAST_USE: isize = 2;

/// Orders the parts, given the variables of each. It is greedy: next comes the part that ends the
/// most variables and brings in the fewest. Ties keep their order.
pub(super) fn schedule(supports: &[Vec<usize>], variables: usize) -> Vec<usize> {
    let mut users = vec![Vec::new(); variables];
    for (part, support) in supports.iter().enumerate() {
        support.iter().for_each(|&variable| users[variable].push(part));
    }
    let mut waiting: Vec<usize> = users.iter().map(Vec::len).collect();
    let worth = |&variable: &usize| if waiting[variable] == 1 { LAST_USE - 1 } else { -1 };
    let mut scores: Vec<isize> = supports.iter().map(|s| s.iter().map(worth).sum()).collect();
    // Scores only rise, so a part's latest entry comes out before its stale ones.
    let mut queue: BinaryHeap<_> = scores.iter().copied().zip((0..).map(Reverse)).collect();
    let mut is_taken = vec![false; supports.len()];
    let mut sequence = Vec::new();
    while let Some((_, Reverse(part))) = queue.pop() {
        if std::mem::replace(&mut is_taken[part], true) {
            continue;
        }
        hashcons_core::Limit::check();
        sequence.push(part);
        for &variable in &supports[part] {
            let is_first = waiting[variable] == users[variable].len();
            waiting[variable] -= 1;
            let gain = isize::from(is_first) + LAST_USE * isize::from(waiting[variable] == 1);
            if gain > 0 {
                for &user in users[variable].iter().filter(|&&user| !is_taken[user]) {
                    scores[user] += gain;
                    queue.push((scores[user], Reverse(user)));
                }
            }
        }
    }
    sequence
}
