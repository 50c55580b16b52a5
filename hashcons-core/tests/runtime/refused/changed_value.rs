use hashcons_core::HashCons;

#[derive(PartialEq, Eq, Hash, HashCons)]
struct Name(String);

fn main() {
    Name::new("x").0.push('y');
}
