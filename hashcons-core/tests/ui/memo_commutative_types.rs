use hashcons_core::memo;

#[memo(commutative)]
fn apply(add: bool, a: u32, b: u32) -> u32 {
    if add { a + b } else { a * b }
}

fn main() {}
