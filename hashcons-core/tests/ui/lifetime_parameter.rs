use hashcons_core::{HashCons, Hc};

#[derive(PartialEq, Eq, Hash, HashCons)]
enum Expr<'a> {
    Var(&'a str),
    Neg(Hc<Expr<'a>>),
}

fn main() {
    let _ = Expr::neg(Expr::var("x"));
}
