//! `memo_stats`.

use crate::fixtures::{Term, doubled, elsewhere};
use crate::process::alone;
use crate::tallies::runs;
use hashcons_core::{Hc, collect, memo, memo_stats};
use std::collections::HashMap;

fn all() -> Vec<(&'static str, usize, usize, usize)> {
    memo_stats().iter().map(|stats| (stats.name, stats.runs, stats.hits, stats.entries)).collect()
}

#[test]
fn each_kind_of_function_has_its_runs_hits_and_entries() {
    #[memo]
    fn plain<const K: u32>(n: u32) -> u32 {
        if n == 0 { K } else { plain::<K>(n - 1) + plain::<K>(n - 1) }
    }
    #[memo(per_call)]
    fn fleeting(n: u32) -> u32 {
        if n == 0 { 1 } else { fleeting(n - 1) + fleeting(n - 1) }
    }
    #[memo(keep)]
    fn kept(term: &Hc<Term>) -> u32 {
        if let Term::Pair(a, b) = term.get() { kept(a) + kept(b) } else { 1 }
    }
    #[memo(table = seen)]
    fn own(seen: &mut HashMap<u32, u32>, n: u32) -> u32 {
        if n == 0 { 1 } else { own(seen, n - 1) + own(seen, n - 1) }
    }
    alone(|| {
        assert_eq!(all(), []);
        let term = doubled(3);
        let results = [plain::<1>(3), plain::<2>(2), fleeting(3), kept(&term)];
        assert_eq!((results, own(&mut HashMap::new(), 3)), ([8; 4], 8));
        let others = [("fleeting", 4, 3, 0), ("kept", 4, 3, 4), ("own", 4, 3, 4)];
        assert_eq!(all(), [&others[..], &[("plain", 7, 5, 7)]].concat());
        collect();
        assert_eq!(all(), [&others[..], &[("plain", 7, 5, 0)]].concat());
        assert_eq!(elsewhere(|| (all(), kept(&term), all())), (vec![], 8, vec![("kept", 0, 1, 4)]));
    });
}

#[test]
fn a_running_body_may_ask() {
    #[memo]
    fn curious(n: usize) -> usize {
        if n == 0 { runs("curious") } else { curious(n - 1) }
    }
    assert_eq!(elsewhere(|| curious(4)), 5);
}
