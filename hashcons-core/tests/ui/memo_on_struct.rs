use hashcons_core::memo;

#[memo]
struct Unit;

fn main() {
    let _ = Unit;
}
