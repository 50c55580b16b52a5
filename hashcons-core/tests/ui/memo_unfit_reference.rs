use hashcons_core::memo;

#[memo]
fn look_up(env: &std::collections::HashMap<u8, u8>, key: u8) -> u8 {
    env[&key]
}

fn main() {}
