use hashcons_core::memo;

struct Rules(u8);

impl Rules {
    #[memo]
    fn apply(&self, n: u8) -> u8 {
        self.0 + n
    }
}

fn main() {}
