//! What the contestants made of hash-consing crates share.

pub mod naive;
