use hashcons_core::{HashCons, Hc};

#[derive(PartialEq, Eq, Hash, HashCons)]
enum List<T> {
    Nil(std::rc::Rc<str>),
    Cons(T, Hc<List<T>>),
}

fn main() {}
