use hashcons_core::HashCons;

#[derive(PartialEq, Eq, Hash, HashCons)]
#[hashcons(handle = Unit)]
struct Unit;

fn main() {}
