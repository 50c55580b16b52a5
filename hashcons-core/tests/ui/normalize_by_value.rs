use hashcons_core::{HashCons, Hc};

#[derive(PartialEq, Eq, Hash, HashCons)]
#[hashcons(normalize = simplify)]
struct Num(i64);

fn simplify(_: Num) -> Option<Hc<Num>> {
    None
}

fn main() {}
