//! From a regular expression to a DFA, by Brzozowski's derivatives.
//!
//! The derivative of `r` by `c` matches what may follow `c` in a match of `r`. Each distinct
//! derivative is a state. There are finitely many only because `normalize` treats a choice as a
//! set, and telling a known state from a new one is a pointer comparison.

use hashcons_core::{HashCons, Hc, memo};
use std::collections::{BTreeSet, HashMap};

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash, HashCons)]
#[hashcons(normalize = normalize)]
enum Regex {
    /// Matches the empty string.
    Empty,
    Char(char),
    Then(Hc<Regex>, Hc<Regex>),
    /// With no options, it matches nothing.
    Choice(BTreeSet<Hc<Regex>>),
    Star(Hc<Regex>),
}
use Regex::{Char, Choice, Empty, Star, Then};

fn any_of(options: impl IntoIterator<Item = Hc<Regex>>) -> Hc<Regex> {
    Regex::choice(options.into_iter().collect())
}

fn normalize(regex: &Regex) -> Option<Hc<Regex>> {
    match regex {
        Then(a, b) => match (a.get(), b.get()) {
            (Choice(options), _) | (_, Choice(options)) if options.is_empty() => Some(any_of([])),
            (Empty, _) => Some(b.clone()),
            (_, Empty) => Some(a.clone()),
            _ => None,
        },
        Choice(options) if options.len() == 1 => options.first().cloned(),
        Choice(options) => options.iter().find_map(|option| {
            let Choice(inner) = option.get() else { return None };
            Some(any_of(options.iter().filter(|&other| other != option).chain(inner).cloned()))
        }),
        _ => None,
    }
}

#[memo]
fn matches_empty(r: &Hc<Regex>) -> bool {
    match r.get() {
        Empty | Star(_) => true,
        Char(_) => false,
        Then(a, b) => matches_empty(a) && matches_empty(b),
        Choice(options) => options.iter().any(matches_empty),
    }
}

#[memo]
fn derivative(r: &Hc<Regex>, c: char) -> Hc<Regex> {
    match r.get() {
        Char(expected) if *expected == c => Regex::empty(),
        Empty | Char(_) => any_of([]),
        Then(a, b) if matches_empty(a) => {
            any_of([Regex::then(derivative(a, c), b), derivative(b, c)])
        }
        Then(a, b) => Regex::then(derivative(a, c), b),
        Choice(options) => any_of(options.iter().map(|option| derivative(option, c))),
        Star(a) => Regex::then(derivative(a, c), r),
    }
}

struct State {
    accepts: bool,
    next: HashMap<char, usize>,
}

/// The states, starting with the initial one.
fn dfa(regex: Hc<Regex>, alphabet: &str) -> Vec<State> {
    let mut numbers = HashMap::from([(regex.clone(), 0)]);
    let (mut found, mut states) = (vec![regex], Vec::new());
    while let Some(regex) = found.get(states.len()).cloned() {
        let step = |c| {
            let number = numbers.entry(derivative(&regex, c)).or_insert_with_key(|new| {
                found.push(new.clone());
                found.len() - 1
            });
            (c, *number)
        };
        let next = alphabet.chars().map(step).collect();
        states.push(State { accepts: matches_empty(&regex), next });
    }
    states
}

fn accepts(dfa: &[State], text: &str) -> bool {
    let end = text.chars().try_fold(&dfa[0], |state, c| Some(&dfa[*state.next.get(&c)?]));
    end.is_some_and(|state| state.accepts)
}

/// `(a|b)*a(a|b)...(a|b)`: the letter `n` places from the end is an `a`.
fn a_from_the_end(n: usize) -> Hc<Regex> {
    let letter = any_of("ab".chars().map(Regex::char));
    (1..n).fold(Regex::then(Regex::star(&letter), Regex::char('a')), |r, _| Regex::then(r, &letter))
}

fn main() {
    let dfa = dfa(a_from_the_end(3), "ab");
    println!("(a|b)*a(a|b)(a|b) has {} states", dfa.len());
    for (number, State { accepts, next }) in dfa.iter().enumerate() {
        let mark = if *accepts { ", accepts" } else { "" };
        println!("{number}: a -> {}, b -> {}{mark}", next[&'a'], next[&'b']);
    }
    println!("babb: {}, abab: {}", accepts(&dfa, "babb"), accepts(&dfa, "abab"));
}

#[test]
fn the_automaton_has_the_fewest_states_and_the_right_language() {
    let dfa = dfa(a_from_the_end(5), "ab");
    assert_eq!(dfa.len(), 1 << 5);
    for bits in 1..1024_u32 {
        let text = format!("{bits:b}")[1..].replace('0', "a").replace('1', "b");
        assert_eq!(accepts(&dfa, &text), text.chars().nth_back(4) == Some('a'), "{text}");
    }
}

#[test]
fn nested_stars_end() {
    let many = Regex::star(Regex::char('a'));
    let dfa = dfa(Regex::star(Regex::then(&many, &many)), "ab");
    assert_eq!(["", "aaa", "aab"].map(|text| accepts(&dfa, text)), [true, true, false]);
}
