//! Results stay for as long as that pays. Each working set here outgrows a collection's interval.

use crate::fixtures::{Counter, Term, chain, in_one_call};
use crate::process::alone;
use crate::tallies::{entries, runs};
use hashcons_core::{HashCons, Hc, Limit, collect, memo, stats};

const MANY: usize = 200_000;

#[track_caller]
fn assert_in_proportion(name: &str, distinct: usize) {
    assert!(runs(name) <= 3 * distinct, "{} runs for {distinct} distinct calls", runs(name));
}

#[memo]
fn offset<const K: usize>(n: usize) -> usize {
    n + K
}

#[memo]
fn depth(term: &Hc<Term>) -> usize {
    if let Term::Wrap(inner) = term.get() { depth(inner) + 1 } else { 0 }
}

#[memo]
fn triangle(n: usize) -> usize {
    if n == 0 { 0 } else { n + triangle(n - 1) }
}

/// It stops as soon as the work is out of proportion, since it would then be quadratic.
fn ascend(call: impl Fn(usize) -> usize) {
    for n in 0..MANY {
        assert_eq!(call(n), n * (n + 1) / 2);
        if n % 1000 == 0 {
            assert_in_proportion("triangle", MANY);
        }
    }
}

#[test]
fn queries_in_rotation_through_several_functions() {
    alone(|| {
        for n in (0..MANY / 2).cycle().take(4 * MANY) {
            assert_eq!(offset::<1>(n) + offset::<2>(n), 2 * n + 3);
        }
        assert_in_proportion("offset", MANY);
    });
}

#[test]
fn queries_at_random() {
    alone(|| {
        let mut random = 1_u64;
        for _ in 0..8 * MANY {
            random = random.wrapping_mul(0xd134_2543_de82_ef95).wrapping_add(1);
            offset::<0>((random >> 33) as usize % MANY);
        }
        assert_in_proportion("offset", MANY);
    });
}

#[test]
fn queries_in_rotation_whose_arguments_are_made_anew() {
    alone(|| {
        (0..MANY / 2).cycle().take(4 * MANY).for_each(|key| _ = depth(&Term::leaf(key)));
        assert_in_proportion("depth", MANY / 2);
    });
}

#[test]
fn a_few_large_results_in_rotation() {
    #[memo]
    fn image(key: u8) -> std::sync::Arc<[u8]> {
        vec![key; 1 << 20].into()
    }
    alone(|| {
        (0..50).cycle().take(2000).for_each(|key| assert_eq!(image(key)[0], key));
        assert_in_proportion("image", 50);
    });
}

#[test]
fn a_recurrence_in_ascending_order() {
    alone(|| ascend(triangle));
}

#[test]
fn a_recurrence_in_ascending_order_with_a_limit_on_each_call() {
    alone(|| ascend(|n| Limit::new().nodes(100_000).run(|| triangle(n)).unwrap()));
}

#[test]
fn a_recurrence_in_two_arguments() {
    #[memo]
    fn choose(n: usize, k: usize) -> u64 {
        if k == 0 || k == n { 1 } else { choose(n - 1, k - 1).wrapping_add(choose(n - 1, k)) }
    }
    alone(|| {
        (0..1000).for_each(|n| _ = choose(n, n / 2));
        assert_in_proportion("choose", 500 * 501);
    });
}

#[test]
fn a_closure_on_a_growing_term() {
    static RUNS: Counter = Counter::new();
    alone(|| {
        let depth = Term::memo_fix(|depth, term| {
            assert!(RUNS.bump() < 3 * MANY);
            if let Term::Wrap(inner) = term.get() { depth(inner) + 1 } else { 0 }
        });
        (0..MANY).fold(Term::leaf(0), |term, n| {
            assert_eq!(depth(&term), n);
            Term::wrap(term)
        });
    });
}

#[test]
fn one_term_between_collections_that_other_work_brings_on() {
    alone(|| {
        let term = chain(1000);
        for round in 0..12 {
            assert_eq!(depth(&term), 1000);
            (0..MANY).for_each(|n| _ = offset::<0>(round * MANY + n));
        }
        assert!(runs("depth") < 5000, "{}", runs("depth"));
    });
}

#[test]
fn collect_drops_results_that_pay_and_their_arguments() {
    alone(|| {
        (0..MANY).cycle().take(3 * MANY).for_each(|key| _ = depth(&Term::leaf(key)));
        assert!(entries("depth") >= MANY);
        collect();
        assert_eq!((entries("depth"), stats::<Term>().nodes), (0, 0));
    });
}

#[test]
fn calls_that_are_never_repeated_stay_few_between_calls_and_within_one() {
    let stream = || {
        for key in 0..4 * MANY {
            depth(&Term::leaf(key));
            assert!(key % 10_000 != 0 || entries("depth").max(stats::<Term>().nodes) < MANY);
        }
    };
    alone(|| {
        stream();
        collect();
        in_one_call(stream);
    });
}

/// A state of a search, which nothing holds once its call has returned.
#[derive(PartialEq, Eq, Hash, HashCons)]
struct State(Hc<Term>, usize);

macro_rules! routes {
    ($name:ident $(, $option:ident)?) => {
        #[memo($($option)?)]
        fn $name(state: &Hc<State>) -> u64 {
            let (&Term::Leaf(x @ 1..), y @ 1..) = (state.0.get(), state.1) else { return 1 };
            let left = $name(&State::new(Term::leaf(x - 1), y));
            left.wrapping_add($name(&State::new(&state.0, y - 1)))
        }
    };
}

routes!(routes);
routes!(routes_per_call, per_call);
routes!(routes_kept, keep);

#[test]
fn a_recursion_that_makes_its_own_arguments() {
    alone(|| {
        let functions: [(_, fn(&_) -> _); _] = [
            ("routes", routes),
            ("routes_per_call", routes_per_call),
            ("routes_kept", routes_kept),
        ];
        let results = functions.map(|(name, function)| {
            collect();
            let result = function(&State::new(Term::leaf(400), 500));
            assert_in_proportion(name, 400 * 500);
            result
        });
        assert_eq!(results, [results[0]; 3]);
    });
}

#[test]
fn a_recursion_that_makes_its_own_arguments_while_another_thread_collects() {
    alone(|| {
        std::thread::scope(|scope| {
            let search = scope.spawn(|| {
                routes(&State::new(Term::leaf(200), 200));
                runs("routes")
            });
            while !search.is_finished() {
                collect();
                std::thread::sleep(std::time::Duration::from_millis(1));
            }
            assert!(search.join().unwrap() < 10 * 200 * 200);
        });
    });
}
