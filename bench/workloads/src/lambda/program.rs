//! The program, and its translation to de Bruijn terms.

use super::Term;

/// Closed terms, each using only those above it. A list is its own right fold.
const DEFINITIONS: [(&str, &str); 17] = [
    ("true", "λ a λ b a"),
    ("false", "λ a λ b b"),
    ("pair", "λ a λ b λ k k a b"),
    ("zero", "λ s λ z z"),
    ("succ", "λ n λ s λ z s ( n s z )"),
    ("pred", "λ n λ s λ z n ( λ g λ h h ( g s ) ) ( λ u z ) ( λ u u )"),
    ("at_most", "λ m λ n n pred m ( λ u false ) true"),
    ("nil", "λ c λ n n"),
    ("cons", "λ x λ l λ c λ n c x ( l c n )"),
    ("append", "λ k λ l λ c λ n k c ( l c n )"),
    ("is_nil", "λ l l ( λ x λ r false ) true"),
    ("head", "λ l l true zero"),
    ("tail", "λ l l ( λ x λ p pair ( p false ) ( cons x ( p false ) ) ) ( pair nil nil ) true"),
    ("select", "λ test λ l l ( λ x λ r test x ( cons x r ) r ) nil"),
    ("reject", "λ test select ( λ x test x false true )"),
    ("fix", "λ f ( λ x f ( x x ) ) ( λ x f ( x x ) )"),
    (
        "quicksort",
        "fix λ sort λ l is_nil l nil ( append
            ( sort ( reject ( at_most ( head l ) ) ( tail l ) ) )
            ( cons ( head l ) ( sort ( select ( at_most ( head l ) ) ( tail l ) ) ) ) )",
    ),
];

/// Quicksort applied to a list of Church numerals.
pub fn sort<T: Term>(numbers: &[u32]) -> T {
    let numeral = |n| (0..n).fold(defined("zero"), |less, _| T::app(defined("succ"), less));
    let cons = |rest, &n: &u32| T::app(T::app(defined("cons"), numeral(n)), rest);
    T::app(defined("quicksort"), numbers.iter().rfold(defined("nil"), cons))
}

fn defined<T: Term>(name: &str) -> T {
    let (_, text) = DEFINITIONS.iter().find(|entry| entry.0 == name).expect("a defined name");
    parse(&mut text.split_whitespace(), &[])
}

/// Reads up to the closing parenthesis or the end. `bound` has the innermost variable first.
fn parse<'a, T: Term>(words: &mut impl Iterator<Item = &'a str>, bound: &[&'a str]) -> T {
    let mut terms = Vec::new();
    while let Some(word) = words.next() {
        match word {
            ")" => break,
            "(" => terms.push(parse(words, bound)),
            "λ" => {
                let name = words.next().expect("a name after λ");
                terms.push(T::lam(parse(words, &[&[name], bound].concat())));
                break;
            }
            _ => terms.push(match bound.iter().position(|&name| name == word) {
                Some(index) => T::var(index as u32),
                None => defined(word),
            }),
        }
    }
    terms.into_iter().reduce(T::app).expect("a term")
}
