use hashcons_core::HashCons;

#[derive(PartialEq, Eq, Hash, HashCons)]
#[hashcons(normalize)]
struct Unit;

fn main() {}
