//! The memory of the process, as Linux reports it.

use crate::fixtures::{Term, chain, in_one_call, leaves, live};
use crate::process::{alone, output_of};
use hashcons_core::{Hc, collect, memo};
use std::process::Command;
use std::thread;

/// Resident memory, in kB.
fn resident() -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
    line.trim_end_matches("kB").trim().parse().unwrap()
}

#[memo]
fn wrapped(term: &Hc<Term>) -> Hc<Term> {
    Term::wrap(term)
}

/// Makes, memoizes and drops 100,000 nodes that no other round has.
fn round(number: usize) {
    let terms = leaves(number * 50_000..(number + 1) * 50_000);
    terms.iter().for_each(|term| drop(wrapped(term)));
}

/// The most that the later rounds hold is little more than the most that the first held.
fn assert_level(mut round: impl FnMut(usize)) {
    let mut peak = |rounds: std::ops::Range<usize>| {
        let after = |number| {
            round(number);
            resident()
        };
        rounds.map(after).max().unwrap()
    };
    let (early, late) = (peak(0..10), peak(10..35));
    assert!(late < early + early / 4 + 4096, "{early} kB, then {late} kB");
}

#[test]
fn a_long_run_holds_its_memory_level() {
    alone(|| assert_level(round));
}

#[test]
fn scattered_survivors_do_not_make_memory_grow() {
    alone(|| {
        let mut survivors = Vec::new();
        assert_level(|number| {
            let terms = leaves(number * 100_000..(number + 1) * 100_000);
            survivors.extend(terms.into_iter().step_by(500));
        });
    });
}

#[test]
fn collect_gives_most_of_a_peak_back_to_the_system() {
    alone(|| {
        let (before, mut peak) = (resident(), 0);
        in_one_call(|| {
            let _top = (0..1_500_000).fold(Term::leaf(0), |term, _| wrapped(&term));
            peak = resident();
        });
        collect();
        let (grown, kept) = (peak - before, resident().saturating_sub(before));
        assert!(kept < grown / 4, "{kept} kB are kept of {grown} kB");
        assert!(chain(100_000) == wrapped(&chain(99_999)));
    });
}

#[test]
fn the_runtime_works_in_256_mb_of_address_space() {
    let mut limited = Command::new("sh");
    limited.args(["-c", r#"ulimit -v 262144 && exec "$0" "$@""#]);
    // Otherwise glibc itself reserves 64 MB for each thread.
    limited.arg(std::env::current_exe().unwrap()).env("MALLOC_ARENA_MAX", "1");
    output_of(limited, || {
        let kept = chain(500_000);
        thread::scope(|scope| (0..4).for_each(|number| drop(scope.spawn(move || round(number)))));
        drop(kept);
        assert_eq!(live::<Term>(), 0);
    });
}
