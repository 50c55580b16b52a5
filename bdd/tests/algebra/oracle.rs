//! Truth tables of six variables, which share no code with the operations that they check.

use bdd::{Bdd, Tree, Var};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Bit `r` is the value in row `r`, where variable `i` has the value of bit `i` of `r`.
pub type Table = u64;

/// The variables that stand for a table's columns.
pub type Vars = [Var; 6];

pub const DENSE: Vars = [0, 1, 2, 3, 4, 5];
pub const SPARSE: Vars = [0, 7, 1 << 16, 1 << 31, Var::MAX - 1, Var::MAX];

pub fn config() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

pub fn bit(bits: u64, place: impl Into<u64>) -> bool {
    bits >> place.into() & 1 == 1
}

pub fn tabulate(value: impl Fn(u64) -> bool) -> Table {
    (0..64).filter(|&row| value(row)).map(|row| 1 << row).sum()
}

pub fn column(index: u32) -> Table {
    tabulate(|row| bit(row, index))
}

pub fn product(literals: &[(Var, bool)]) -> Table {
    tabulate(|row| literals.iter().all(|&(var, value)| bit(row, var) == value))
}

pub fn diagram_over(vars: Vars, table: Table) -> Bdd {
    fn from(vars: Vars, table: Table, index: usize, row: u64) -> Bdd {
        let Some(&var) = vars.get(index) else { return Bdd::constant(bit(table, row)) };
        let [low, high] = [row, row | 1 << index].map(|row| from(vars, table, index + 1, row));
        Bdd::node(var, low, high)
    }
    from(vars, table, 0, 0)
}

pub fn diagram(table: Table) -> Bdd {
    diagram_over(DENSE, table)
}

/// The table of `f`, which must be reduced and ordered.
pub fn table_over(vars: Vars, f: &Bdd) -> Table {
    match f.get() {
        Tree::False => 0,
        Tree::True => !0,
        Tree::Node { var, low, high } => {
            assert_ne!(low, high);
            assert!([low, high].iter().flat_map(|f| f.top_var()).all(|below| below > *var));
            let test = column(vars.iter().position(|known| known == var).unwrap() as u32);
            test & table_over(vars, high) | !test & table_over(vars, low)
        }
    }
}

pub fn table(f: &Bdd) -> Table {
    table_over(DENSE, f)
}

/// The models over `0..n`, where `n` is at least 6, in ascending order.
pub fn models(table: Table, n: u32) -> Vec<Vec<bool>> {
    let rows = (0..1 << n).filter(|row| bit(table, row % 64_u64));
    let mut models = Vec::from_iter(rows.map(|row| (0..n).map(|var| bit(row, var)).collect()));
    models.sort();
    models
}

/// Random bits alone would hardly ever give a constant, or skip a variable.
pub fn tables() -> impl Strategy<Value = Table> {
    let cubes = prop::collection::vec(prop::collection::vec((0..6_u32, any::<bool>()), 0..5), 0..5);
    let sums = cubes.prop_map(|cubes| cubes.iter().fold(0, |sum, cube| sum | product(cube)));
    prop_oneof![any::<Table>(), sums.clone(), sums.prop_map(|sum| !sum)]
}

pub fn layouts() -> impl Strategy<Value = Vars> {
    prop_oneof![Just(DENSE), Just(SPARSE)]
}

/// Any text, with many of the characters that formats treat specially.
pub fn names() -> impl Strategy<Value = String> {
    let special =
        prop::sample::select(Vec::from_iter("\"\\\n\r\t\0 #%&;{}u\u{85}\u{feff}é".chars()));
    let text = prop::collection::vec(prop_oneof![special, any::<char>()], 0..6);
    let words =
        prop::sample::select(vec!["true", "false", "end", "truer", "22", "a.b[0]'", "&lt;"]);
    prop_oneof![3 => text.prop_map(String::from_iter), 1 => words.prop_map(String::from)]
}
