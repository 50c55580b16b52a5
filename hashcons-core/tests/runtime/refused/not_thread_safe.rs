use hashcons_core::HashCons;

#[derive(PartialEq, Eq, Hash)]
struct NotSend(*const u8);
unsafe impl Sync for NotSend {}
impl HashCons for NotSend {}

#[derive(PartialEq, Eq, Hash)]
struct NotSync(*const u8);
unsafe impl Send for NotSync {}
impl HashCons for NotSync {}

fn main() {}
