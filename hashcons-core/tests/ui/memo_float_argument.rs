use hashcons_core::memo;

#[memo]
fn power(base: f64, n: u32) -> f64 {
    if n == 0 { 1.0 } else { base * power(base, n - 1) }
}

fn main() {}
