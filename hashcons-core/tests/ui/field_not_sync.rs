use hashcons_core::HashCons;

#[derive(PartialEq, Eq, Hash)]
struct Counter(std::marker::PhantomData<std::cell::Cell<u8>>);

#[derive(PartialEq, Eq, Hash, HashCons)]
#[hashcons(handle = List)]
enum Cell {
    Nil,
    Cons(Option<Counter>, List),
}

fn main() {
    let _ = List::cons(None, List::nil());
}
