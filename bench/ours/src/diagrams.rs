//! The `bdd` crate as it is.

use bdd::Bdd;
use workloads::bdd::{Package, Quantify};

pub struct Ours;

impl Package for Ours {
    type Bdd = Bdd;

    fn new(_: u32) -> Self {
        Ours
    }
    fn constant(&self, value: bool) -> Bdd {
        Bdd::constant(value)
    }
    fn var(&self, index: u32) -> Bdd {
        Bdd::var(index)
    }
    fn not(&self, f: &Bdd) -> Bdd {
        !f
    }
    fn and(&self, f: &Bdd, g: &Bdd) -> Bdd {
        f & g
    }
    fn or(&self, f: &Bdd, g: &Bdd) -> Bdd {
        f | g
    }
    fn xor(&self, f: &Bdd, g: &Bdd) -> Bdd {
        f ^ g
    }
    fn node_count(&self, f: &Bdd) -> usize {
        f.node_count()
    }
}

impl Quantify for Ours {
    fn and_exists(&self, f: &Bdd, g: &Bdd, variables: &[u32]) -> Bdd {
        f.and_exists(g, variables.iter().copied())
    }
}
