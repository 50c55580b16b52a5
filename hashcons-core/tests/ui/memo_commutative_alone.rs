use hashcons_core::memo;

#[memo(commutative)]
fn double(n: u32) -> u32 {
    2 * n
}

fn main() {}
