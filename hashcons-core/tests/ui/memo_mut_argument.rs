use hashcons_core::memo;

#[memo]
fn count(n: u32, calls: &mut u32) -> u32 {
    *calls += 1;
    n
}

fn main() {
    count(1, &mut 0);
}
