use hashcons_core::memo;

#[memo]
fn trim(text: &str) -> &str {
    text.trim()
}

fn main() {}
