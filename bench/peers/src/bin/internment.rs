//! `internment`'s `ArcIntern`, the one of its handles that frees nodes. It hashes with aHash.

#[path = "../enums.rs"]
mod enums;

use internment::ArcIntern as Handle;
use std::hash::Hash;
use std::process::ExitCode;

impl<T: Clone + Eq + Hash + Send + Sync + 'static> enums::Intern for T {
    fn intern(self) -> Handle<T> {
        Handle::new(self)
    }
}

fn main() -> ExitCode {
    enums::contest()
}
