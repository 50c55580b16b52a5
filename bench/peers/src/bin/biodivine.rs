//! `biodivine-lib-bdd`, in which each diagram owns its nodes.

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};
use std::process::ExitCode;
use workloads::bdd::{Package, Quantify, run_with_quantifiers};

struct Biodivine(BddVariableSet);

fn variable(index: u32) -> BddVariable {
    BddVariable::from_index(index as usize)
}

impl Package for Biodivine {
    type Bdd = Bdd;

    fn new(variables: u32) -> Biodivine {
        Biodivine(BddVariableSet::new_anonymous(variables.try_into().expect("16-bit variables")))
    }
    fn constant(&self, value: bool) -> Bdd {
        if value { self.0.mk_true() } else { self.0.mk_false() }
    }
    fn var(&self, index: u32) -> Bdd {
        self.0.mk_var(variable(index))
    }
    fn not(&self, f: &Bdd) -> Bdd {
        f.not()
    }
    fn and(&self, f: &Bdd, g: &Bdd) -> Bdd {
        f.and(g)
    }
    fn or(&self, f: &Bdd, g: &Bdd) -> Bdd {
        f.or(g)
    }
    fn xor(&self, f: &Bdd, g: &Bdd) -> Bdd {
        f.xor(g)
    }
    fn node_count(&self, f: &Bdd) -> usize {
        // The size includes the terminals: one for false, or else both.
        f.size().saturating_sub(2)
    }
}

impl Quantify for Biodivine {
    fn and_exists(&self, f: &Bdd, g: &Bdd, variables: &[u32]) -> Bdd {
        let variables: Vec<_> = variables.iter().copied().map(variable).collect();
        Bdd::binary_op_with_exists(f, g, op_function::and, &variables)
    }
}

fn main() -> ExitCode {
    workloads::contest(run_with_quantifiers::<Biodivine>)
}
