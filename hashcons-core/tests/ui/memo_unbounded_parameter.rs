use hashcons_core::memo;

#[memo]
fn length<T>(items: &[T]) -> usize {
    items.len()
}

fn main() {}
