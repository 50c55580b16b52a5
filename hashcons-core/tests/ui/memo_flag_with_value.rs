use hashcons_core::memo;

#[memo(per_call = true)]
fn double(n: u32) -> u32 {
    2 * n
}

fn main() {}
