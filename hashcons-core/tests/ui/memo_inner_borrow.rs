use hashcons_core::memo;

#[memo]
fn length(name: Option<&str>) -> usize {
    name.map_or(0, str::len)
}

fn main() {}
