use hashcons_core::HashCons;

#[derive(PartialEq, Eq, Hash, HashCons)]
#[hashcons(handle = "Term")]
enum Expr {
    Neg(Term),
}

fn main() {}
