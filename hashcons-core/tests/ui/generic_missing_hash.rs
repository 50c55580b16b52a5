use hashcons_core::{HashCons, Hc};

#[derive(PartialEq, Eq, HashCons)]
enum List<T> {
    Nil,
    Cons(T, Hc<List<T>>),
}

fn main() {
    let _ = List::<u8>::nil();
}
