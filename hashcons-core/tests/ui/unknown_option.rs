use hashcons_core::HashCons;

#[derive(PartialEq, Eq, Hash, HashCons)]
#[hashcons(normalise = simplify, handle = Term)]
enum Expr {
    Num(i64),
    Neg(Term),
}

fn main() {
    let _ = Term::num(1);
}
