use hashcons_core::HashCons;

#[derive(HashCons)]
union Bits {
    signed: i8,
    unsigned: u8,
}

fn main() {}
