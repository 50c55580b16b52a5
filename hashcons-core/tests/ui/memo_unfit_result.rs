use hashcons_core::memo;

struct Report(u8);

#[memo]
fn report(n: u8) -> Report {
    Report(n)
}

fn main() {}
