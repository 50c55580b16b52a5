use hashcons_core::HashCons;

#[derive(PartialEq, Eq, Hash, HashCons)]
struct Name(String);

fn main() {
    let handle = Name::new("x");
    let by_get: &Name = handle.get();
    drop(handle);
    println!("{}", by_get.0);

    let handle = Name::new("y");
    let by_deref: &Name = &handle;
    drop(handle);
    println!("{}", by_deref.0);
}
