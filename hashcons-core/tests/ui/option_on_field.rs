use hashcons_core::HashCons;

#[derive(PartialEq, Eq, Hash, HashCons)]
struct Name(#[hashcons(skip)] String);

fn main() {}
