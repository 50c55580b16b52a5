use hashcons_core::{HashCons, Hc, memo};

#[derive(Debug, PartialEq, Eq, HashCons)]
enum Expr {
    Num(i64),
    Neg(Hc<Expr>),
}

#[memo]
fn same(e: &Hc<Expr>) -> Hc<Expr> {
    e.clone()
}

fn main() {
    same(&Expr::num(1));
}
