use hashcons_core::HashCons;

mod names {
    use super::HashCons;

    #[derive(PartialEq, Eq, Hash, HashCons)]
    pub struct Name(String);
}

fn main() {
    let _ = names::Name::new("x");
}
