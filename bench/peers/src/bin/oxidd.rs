//! OxiDD's plain BDDs on its index-based manager.

use oxidd::bdd::{BDDFunction as Bdd, BDDManagerRef};
use oxidd::{BooleanFunction, BooleanFunctionQuant, BooleanOperator};
use oxidd::{Function, Manager, ManagerRef};
use std::process::ExitCode;
use workloads::bdd::{Package, Quantify, run_with_quantifiers};

const ROOM: &str = "the diagrams fit in the manager";

struct Oxidd(BDDManagerRef);

impl Package for Oxidd {
    type Bdd = Bdd;

    fn new(variables: u32) -> Oxidd {
        let manager = oxidd::bdd::new_manager(1 << 25, 1 << 20, 1);
        manager.with_manager_exclusive(|manager| manager.add_vars(variables));
        Oxidd(manager)
    }
    fn constant(&self, value: bool) -> Bdd {
        self.0.with_manager_shared(|manager| if value { Bdd::t(manager) } else { Bdd::f(manager) })
    }
    fn var(&self, index: u32) -> Bdd {
        self.0.with_manager_shared(|manager| Bdd::var(manager, index)).expect(ROOM)
    }
    fn not(&self, f: &Bdd) -> Bdd {
        f.not().expect(ROOM)
    }
    fn and(&self, f: &Bdd, g: &Bdd) -> Bdd {
        f.and(g).expect(ROOM)
    }
    fn or(&self, f: &Bdd, g: &Bdd) -> Bdd {
        f.or(g).expect(ROOM)
    }
    fn xor(&self, f: &Bdd, g: &Bdd) -> Bdd {
        f.xor(g).expect(ROOM)
    }
    fn node_count(&self, f: &Bdd) -> usize {
        // OxiDD counts the terminals: one for a constant, or else both.
        f.node_count().saturating_sub(2)
    }
}

impl Quantify for Oxidd {
    fn and_exists(&self, f: &Bdd, g: &Bdd, variables: &[u32]) -> Bdd {
        let set =
            variables.iter().rfold(self.constant(true), |set, &v| self.and(&self.var(v), &set));
        f.apply_exists(BooleanOperator::And, g, &set).expect(ROOM)
    }
}

fn main() -> ExitCode {
    workloads::contest(run_with_quantifiers::<Oxidd>)
}
