//! What `#[derive(HashCons)]` and `#[memo]` promise to the code that uses them.

mod tour;
