//! Diagrams of 100,000 variables on a small stack. A quadratic step here would take hours.

use bdd::{Bdd, BigUint, Diagrams, Formula, Var};
use hashcons_core::dag;
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

const N: Var = 100_000;
const SIZE: usize = N as usize;

pub fn on_a_small_stack(test: fn()) {
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(move || {
        test();
        hashcons_core::collect();
    });
    thread.unwrap().join().unwrap();
}

fn joined(operator: &str) -> String {
    Vec::from_iter((0..N).map(|var| format!("x{var}"))).join(operator)
}

fn conjunction(vars: impl Iterator<Item = Var>) -> Bdd {
    Bdd::cube(vars.map(|var| (var, true)))
}

#[test]
fn a_long_conjunction_is_parsed_and_printed() {
    on_a_small_stack(|| {
        let (text, f) = (joined(" & "), conjunction(0..N));
        let formula = Formula::parse(&text).unwrap();
        assert!(formula.to_bdd() == f && formula.eval(|_| true));
        assert!(formula.to_string() == text);
        assert!(Formula::from_bdd(&f, formula.names()) == formula);
        assert!(Formula::from_bdd(&!&f, formula.names()).to_bdd() == !&f);
    });
}

#[test]
fn nesting_and_runs_of_any_operator_have_no_limit() {
    on_a_small_stack(|| {
        let build = |text: String| {
            let formula = Formula::parse(&text).unwrap();
            assert!(Formula::parse(&formula.to_string()).unwrap() == formula);
            formula.to_bdd().node_count()
        };
        assert_eq!(build("(".repeat(SIZE - 1) + &joined(") | ")), SIZE);
        assert_eq!(build(joined(" & !(") + &")".repeat(SIZE - 1)), SIZE);
        assert_eq!(build(joined(" -> ")), SIZE);
        assert_eq!(build(joined(" ^ ")), 2 * SIZE - 1);
        assert_eq!(build("!".repeat(SIZE) + "x"), 1);
        assert!(Formula::parse(&"(!".repeat(SIZE)).is_err());
    });
}

#[test]
fn a_long_diagram_is_negated_counted_and_sampled() {
    on_a_small_stack(|| {
        let (f, mut rng) = (conjunction(0..N), ChaCha8Rng::seed_from_u64(1));
        assert_eq!(f.sat_count(N), 1_u32.into());
        assert!((!&f).sat_count(N) + 1_u32 == BigUint::from(1_u32) << N);
        assert!(f.sampler(N).unwrap().sample(&mut rng) == [true; SIZE]);
        let model = (!&f).sampler(N).unwrap().sample(&mut rng);
        assert!(model.iter().filter(|&&value| value).count().abs_diff(SIZE / 2) < 1000);
        assert_eq!(f.probability(|var| if var == N - 1 { 0.25 } else { 1.0 }), 0.25);
    });
}

#[test]
fn a_long_diagram_is_quantified() {
    on_a_small_stack(|| {
        let f = conjunction(0..N);
        let (even, odd) = (|| (0..N).step_by(2), || (1..N).step_by(2));
        assert!(f.exists(0..N).is_true() && (!&f).forall(0..N).is_false());
        assert!(f.exists(even()) == conjunction(odd()));
        assert!((!&f).forall(odd()) == !conjunction(even()));
        assert!(conjunction(even()).and_exists(&conjunction(odd()), 1..N) == Bdd::var(0));
    });
}

#[test]
fn quantifying_does_not_walk_the_variables_that_an_edge_skips() {
    on_a_small_stack(|| {
        let select = |rest, var| Bdd::node(var, rest, Bdd::var(N + var));
        let multiplexer = (0..N).rfold(Bdd::constant(false), select);
        assert!(multiplexer.exists(N..2 * N) == Bdd::any((0..N).map(Bdd::var)));
    });
}

#[test]
fn a_long_diagram_is_renamed_and_substituted() {
    on_a_small_stack(|| {
        let (f, shifted) = (conjunction(0..N), conjunction(1..=N));
        assert!(f.rename((0..N).map(|var| (var, var + 1))) == shifted);
        assert!(f.rename((0..N).map(|var| (var, N - var))) == shifted);
        assert!((!&f).rename((0..N).map(|var| (var, (var ^ 1) + 1))) == !&shifted);
        assert!(f.compose((0..N).map(|var| (var, Bdd::var(var + 1)))) == shifted);
        assert!(f.restrict((1..N).map(|var| (var, true))) == Bdd::var(0));
        assert!(f.simplify(&conjunction(1..N)) == Bdd::var(0));
    });
}

#[test]
fn a_long_diagram_gives_its_models() {
    on_a_small_stack(|| {
        let f = conjunction(0..N);
        assert!(f.support().into_iter().eq(0..N));
        assert_eq!((f.cubes().count(), f.models(N).count()), (1, 1));
        assert!(f.cheapest(N, |_| 2) == Some((2 * N, vec![true; SIZE])));
        assert_eq!((!&f).sum_of_products().count(), SIZE);
        assert!(Bdd::at_least(SIZE, 0..N) == f && Bdd::at_most(SIZE - 1, 0..N) == !&f);
        assert_eq!(Bdd::exactly(1, 0..N).sat_count(N), N.into());
    });
}

#[test]
fn a_long_diagram_is_listed_and_drawn() {
    on_a_small_stack(|| {
        let (f, mut diagrams) = (conjunction(0..N), Diagrams::new(N));
        diagrams.push("f", f.clone());
        assert!(Diagrams::from_listing(&diagrams.listing().to_string()).unwrap() == diagrams);
        assert!(Bdd::from_listing(&dag::listing(&f).to_string()).unwrap() == f);
        assert_eq!(diagrams.dot().to_string().matches("dashed").count(), SIZE);
        assert_eq!(format!("{f:?}").matches("var").count(), SIZE);
    });
}
