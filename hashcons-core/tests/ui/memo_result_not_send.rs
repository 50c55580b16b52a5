use hashcons_core::memo;

#[memo]
fn share(n: u8) -> std::rc::Rc<u8> {
    n.into()
}

fn main() {}
