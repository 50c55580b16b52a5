use hashcons_core::{HashCons, Hc};

#[derive(PartialEq, Hash, HashCons)]
enum Expr {
    Num(i64),
    Neg(Hc<Expr>),
}

fn main() {
    let _ = Expr::neg(Expr::num(1));
}
