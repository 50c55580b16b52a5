use hashcons_core::HashCons;

#[derive(HashCons)]
struct Path {
    points: Vec<(u8, f32)>,
}

fn main() {}
