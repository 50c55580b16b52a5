use hashcons_core::HashCons;

#[derive(PartialEq, Eq, Hash, HashCons)]
#[hashcons(name = a)]
#[hashcons(name = b)]
struct Unit;

fn main() {}
