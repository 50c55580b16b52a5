use hashcons_core::HashCons;

#[derive(PartialEq, Eq, Hash, HashCons)]
struct Leaf<T>(T);

fn main() {
    let _ = Leaf::new(1.0_f64);
}
