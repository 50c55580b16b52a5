//! Workloads for the interning table alone.
//!
//! Each thread makes as many constructor calls as the size says, on values of its own. Each
//! checks its own results, so the answer is always `ok`.

use crate::{Job, Outcome};
use std::ops::Range;
use std::sync::Barrier;
use std::time::{Duration, Instant};

/// How many nodes `steady` makes and drops for each that it keeps alive.
pub const TURNOVER: u64 = 3;

/// A shared binary tree with numbers at its leaves.
pub trait Tree {
    type Handle: Clone + Eq;

    fn leaf(value: u64) -> Self::Handle;
    fn pair(left: Self::Handle, right: Self::Handle) -> Self::Handle;
    fn view(tree: &Self::Handle) -> View<'_, Self::Handle>;

    /// Frees dead nodes, for a table that doesn't do so by itself. `churn` calls it regularly.
    fn tidy() {}
}

/// The root of a [`Tree`].
pub enum View<'a, T> {
    Leaf(u64),
    Pair(&'a T, &'a T),
}

/// A shared node that holds a `String`.
pub trait Symbol {
    type Handle: Eq;

    fn named(name: &str) -> Self::Handle;
}

/// Does the job, if it is a workload on a plain type.
pub fn run<T: Tree, S: Symbol>(job: &Job) -> Option<Outcome> {
    let workload = match job.workload.as_str() {
        "hits" => hits::<T>,
        "misses" => misses::<T>,
        "churn" => churn::<T>,
        "strings" => strings::<S>,
        "grow" => grow::<T>,
        "steady" => steady::<T>,
        _ => return None,
    };
    Some(on_threads(job, workload))
}

/// Does the job, if it is `generic`: `hits` on `T`, after a use of another instance of its type.
pub fn run_generic<T: Tree>(job: &Job, use_another_instance: fn()) -> Option<Outcome> {
    (job.workload == "generic").then(|| {
        use_another_instance();
        on_threads(job, hits::<T>)
    })
}

/// One thread's part of a job.
struct Lane<'a> {
    calls: u64,
    /// The numbers from here up are this thread's alone.
    base: u64,
    start: &'a Barrier,
}

/// When a thread worked, and its longest stall.
struct Lap {
    span: Range<Instant>,
    pause: Option<Duration>,
}

impl Lane<'_> {
    /// Times `work`, which all threads start together.
    fn time<R>(&self, work: impl FnOnce() -> R) -> (Lap, R) {
        self.start.wait();
        let start = Instant::now();
        let result = work();
        (Lap { span: start..Instant::now(), pause: None }, result)
    }

    /// Times `work`, and the longest wait between its calls of the function that it is given.
    fn watch<R>(&self, work: impl FnOnce(&mut dyn FnMut()) -> R) -> (Lap, R) {
        let mut longest = Duration::ZERO;
        let (lap, result) = self.time(|| {
            let mut last = Instant::now();
            work(&mut || {
                let now = Instant::now();
                longest = longest.max(now - std::mem::replace(&mut last, now));
            })
        });
        (Lap { pause: Some(longest), ..lap }, result)
    }

    /// The leaves of a tree with a node for each call.
    fn leaves(&self) -> Range<u64> {
        self.base..self.base + self.calls.div_ceil(2)
    }
}

fn on_threads(job: &Job, workload: fn(&Lane) -> Lap) -> Outcome {
    let start = &Barrier::new(job.threads as usize);
    let lane = |thread: u32| Lane { calls: job.size.into(), base: u64::from(thread) << 40, start };
    let laps: Vec<Lap> = std::thread::scope(|scope| {
        let spawn = |lane| scope.spawn(move || workload(&lane));
        let threads: Vec<_> = (0..job.threads).map(lane).map(spawn).collect();
        threads.into_iter().map(|thread| thread.join().expect("the checks pass")).collect()
    });
    let spans = laps.iter().map(|lap| lap.span.clone());
    let whole = spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).expect("a thread");
    Outcome {
        answer: "ok".to_owned(),
        seconds: (whole.end - whole.start).as_secs_f64(),
        pause: laps.iter().filter_map(|lap| lap.pause).max().map(|pause| pause.as_secs_f64()),
    }
}

/// Asks, in random order, for pairs among 65,536 that are alive.
fn hits<T: Tree>(lane: &Lane) -> Lap {
    let leaves: Vec<_> = (lane.base..lane.base + 256).map(T::leaf).collect();
    let make = |index: usize| T::pair(leaves[index / 256].clone(), leaves[index % 256].clone());
    let pairs: Vec<_> = (0..256 * 256).map(make).collect();
    let mut random = fastrand::Rng::with_seed(1);
    let (lap, ()) = lane.time(|| {
        for index in (0..lane.calls).map(|_| usize::from(random.u16(..))) {
            assert!(make(index) == pairs[index]);
        }
    });
    std::mem::forget(pairs);
    lap
}

/// Builds one tree, all of whose nodes are new and stay alive.
fn misses<T: Tree>(lane: &Lane) -> Lap {
    let (lap, tree) = lane.time(|| balanced::<T>(lane.leaves(), &mut |_| {}));
    check_and_leak::<T>(tree, lane.leaves());
    lap
}

/// Builds small trees of new nodes, and drops each at once.
fn churn<T: Tree>(lane: &Lane) -> Lap {
    lane.time(|| make_and_drop::<T>(lane.base, lane.calls, &mut || {})).0
}

/// Interns words as a lexer would: they stay alive, and each occurs eight times on average.
fn strings<S: Symbol>(lane: &Lane) -> Lap {
    let word = |index| format!("module_{}::item_{index}", lane.base >> 40);
    let mut words: Vec<(String, Option<S::Handle>)> =
        (0..lane.calls.div_ceil(8)).map(|index| (word(index), None)).collect();
    let mut random = fastrand::Rng::with_seed(1);
    let (lap, ()) = lane.time(|| {
        for _ in 0..lane.calls {
            let index = random.usize(..words.len());
            match &mut words[index] {
                (word, Some(first)) => assert!(S::named(word) == *first),
                (word, first) => *first = Some(S::named(word)),
            }
        }
    });
    std::mem::forget(words);
    lap
}

/// `misses`, watching for stalls.
fn grow<T: Tree>(lane: &Lane) -> Lap {
    let (lap, tree) = lane.watch(|tick| {
        balanced::<T>(lane.leaves(), &mut |leaf| {
            if leaf % 128 == 0 {
                tick();
            }
        })
    });
    check_and_leak::<T>(tree, lane.leaves());
    lap
}

/// `churn` beside a live tree of the size, watching for stalls.
fn steady<T: Tree>(lane: &Lane) -> Lap {
    let tree = balanced::<T>(lane.leaves(), &mut |_| {});
    let (lap, ()) =
        lane.watch(|tick| make_and_drop::<T>(lane.leaves().end, TURNOVER * lane.calls, tick));
    check_and_leak::<T>(tree, lane.leaves());
    lap
}

fn make_and_drop<T: Tree>(first_leaf: u64, nodes: u64, tick: &mut dyn FnMut()) {
    const LEAVES: u64 = 8;
    for round in 1..=nodes / (2 * LEAVES - 1) {
        let start = first_leaf + round * LEAVES;
        let leaves = start..start + LEAVES;
        assert_eq!(sum::<T>(&balanced::<T>(leaves.clone(), &mut |_| {})), leaves.sum::<u64>());
        if round % 16 == 0 {
            tick();
        }
        if round % 1024 == 0 {
            T::tidy();
        }
    }
}

fn balanced<T: Tree>(leaves: Range<u64>, at_leaf: &mut impl FnMut(u64)) -> T::Handle {
    let middle = leaves.start.midpoint(leaves.end);
    if middle == leaves.start {
        at_leaf(middle);
        return T::leaf(middle);
    }
    T::pair(
        balanced::<T>(leaves.start..middle, at_leaf),
        balanced::<T>(middle..leaves.end, at_leaf),
    )
}

/// Dropping the tree would disturb a thread that is still being timed.
fn check_and_leak<T: Tree>(tree: T::Handle, leaves: Range<u64>) {
    assert_eq!(sum::<T>(&tree), leaves.fold(0, u64::wrapping_add));
    std::mem::forget(tree);
}

fn sum<T: Tree>(tree: &T::Handle) -> u64 {
    match T::view(tree) {
        View::Leaf(value) => value,
        View::Pair(left, right) => sum::<T>(left).wrapping_add(sum::<T>(right)),
    }
}
