use hashcons_core::{HashCons, Hc};

#[derive(PartialEq, Eq, Hash, HashCons)]
enum Expr {
    Var(std::rc::Rc<str>),
    Neg(Hc<Expr>),
    Block(Hc<Block>),
}

#[derive(PartialEq, Eq, Hash, HashCons)]
struct Block(Vec<Hc<Expr>>);

fn main() {
    let _ = Expr::neg(Expr::var("x".into()));
}
