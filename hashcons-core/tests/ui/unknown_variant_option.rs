use hashcons_core::HashCons;

#[derive(PartialEq, Eq, Hash, HashCons)]
enum Expr {
    #[hashcons(rename = number)]
    Num(i64),
}

fn main() {}
