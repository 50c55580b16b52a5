use hashcons_core::HashCons;

#[derive(PartialEq, Eq, Hash, HashCons)]
enum Expr {
    #[hashcons(normalize = simplify)]
    Num(i64),
}

fn main() {}
