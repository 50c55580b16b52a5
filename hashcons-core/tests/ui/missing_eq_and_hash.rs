use hashcons_core::HashCons;

#[derive(HashCons)]
#[hashcons(handle = Term)]
enum Expr {
    Num(i64),
    Neg(Term),
}

fn main() {
    let _ = Term::neg(Term::num(1));
}
