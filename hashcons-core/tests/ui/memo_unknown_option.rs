use hashcons_core::memo;

#[memo(size = 100)]
fn double(n: u32) -> u32 {
    2 * n
}

fn main() {
    double(1);
}
