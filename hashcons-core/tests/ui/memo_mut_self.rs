use hashcons_core::memo;

pub struct Counter(u32);

impl Counter {
    #[memo]
    pub fn next(&mut self) -> u32 {
        self.0 += 1;
        self.0
    }
}

fn main() {}
