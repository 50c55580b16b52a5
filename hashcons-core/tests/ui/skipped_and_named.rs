use hashcons_core::HashCons;

#[derive(PartialEq, Eq, Hash, HashCons)]
#[hashcons(skip, name = make)]
struct Unit;

fn main() {}
