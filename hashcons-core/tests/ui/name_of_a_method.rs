use hashcons_core::HashCons;

#[derive(PartialEq, Eq, Hash, HashCons)]
#[hashcons(handle = Action)]
enum Step {
    Get,
    Put,
}

fn main() {
    let _ = Action::put().get();
}
