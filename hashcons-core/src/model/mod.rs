//! Races, explored by shuttle on the runtime's real code. `.ci/model` runs them.

mod races;

use crate::sync::{begin_execution, switch};
use crate::{HashCons, Hc, audit, collect, stats};
use parking_lot::Mutex;
use shuttle::scheduler::{PctScheduler, RandomScheduler};
use shuttle::{Config, FailurePersistence, Runner};

/// The number of destructor runs of each token of this execution.
static DROPS: Mutex<Vec<u32>> = Mutex::new(Vec::new());

/// A payload that knows whether it has been destroyed. Its serial does not tell it from others.
struct Token {
    key: u32,
    child: Option<Hc<Token>>,
    serial: usize,
}

impl HashCons for Token {}

impl PartialEq for Token {
    fn eq(&self, other: &Token) -> bool {
        self.key() == other.key() && self.child == other.child
    }
}

impl Eq for Token {}

impl std::hash::Hash for Token {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.key, &self.child).hash(state);
    }
}

impl Drop for Token {
    fn drop(&mut self) {
        DROPS.lock()[self.serial] += 1;
        switch();
    }
}

impl Token {
    /// The key, after other threads have had the chance to destroy the token.
    fn key(&self) -> u32 {
        switch();
        let drops = DROPS.lock()[self.serial];
        assert_eq!(drops, 0, "a destroyed payload was read");
        self.key
    }
}

fn token(key: u32) -> Hc<Token> {
    parent(key, None)
}

fn parent(key: u32, child: Option<Hc<Token>>) -> Hc<Token> {
    let serial = {
        let mut drops = DROPS.lock();
        drops.push(0);
        drops.len() - 1
    };
    let node = Hc::new(Token { key, child, serial });
    assert_eq!(node.key(), key, "a constructor returned another value");
    node
}

/// Runs `race` under many schedules. Each must leave a sound table, and then nothing at all.
fn explore(race: fn()) {
    /// The runtime's statics are shared, so one execution runs at a time.
    static ALONE: Mutex<()> = Mutex::new(());
    let _alone = ALONE.lock();
    let execution = move || {
        begin_execution();
        race();
        audit::<Token>().unwrap();
        collect();
        assert_eq!(stats::<Token>().nodes, 0, "a node was never freed");
        let drops = std::mem::take(&mut *DROPS.lock());
        assert!(drops.iter().all(|&runs| runs == 1), "destructor runs: {drops:?}");
    };
    let mut config = Config::new();
    config.stack_size = 1 << 20;
    config.failure_persistence = FailurePersistence::None;
    let schedules = std::env::var("SCHEDULES").map_or(10_000, |n| n.parse().unwrap());
    Runner::new(RandomScheduler::new_from_seed(1, schedules), config.clone()).run(execution);
    // These run a thread for long stretches, and preempt it at `depth - 1` random steps.
    for depth in 2..=4 {
        let scheduler = PctScheduler::new_from_seed(1, depth, schedules);
        Runner::new(scheduler, config.clone()).run(execution);
    }
}
