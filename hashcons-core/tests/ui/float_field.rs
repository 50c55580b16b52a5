use hashcons_core::{HashCons, Hc};

#[derive(PartialEq, HashCons)]
enum Expr {
    Num(f64),
    Neg(Hc<Expr>),
}

fn main() {
    let _ = Expr::neg(Expr::num(1.0));
}
