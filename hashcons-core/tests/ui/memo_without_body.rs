use hashcons_core::memo;

trait Size {
    #[memo]
    fn size(&self) -> usize;
}

fn main() {}
