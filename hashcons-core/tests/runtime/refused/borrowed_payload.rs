use hashcons_core::{HashCons, Hc};

#[derive(PartialEq, Eq, Hash)]
struct Name<'a>(&'a str);
impl HashCons for Name<'static> {}

fn main() {
    let text = String::from("x");
    Hc::new(Name(&text));
}
