//! Nodes of unusual size and alignment, and many types at once.

use crate::fixtures::{Counter, Term, live};
use crate::process::alone;
use hashcons_core::{HashCons, Hc, WeakHc, audit, memo, stats};

/// Makes `count` distinct values twice over, so that the second lot reuses slots.
fn assert_stored_intact<T: HashCons>(count: usize, value: fn(usize) -> T) {
    for _ in 0..2 {
        let nodes: Vec<_> = (0..count).map(|key| Hc::new(value(key))).collect();
        assert_eq!(live::<T>(), count);
        for (key, node) in nodes.iter().enumerate() {
            assert!(std::hint::black_box(std::ptr::from_ref(node.get())).is_aligned());
            assert!(*node.get() == value(key) && *node == Hc::new(value(key)));
            assert!(node.downgrade().upgrade().as_ref() == Some(node));
        }
        audit::<T>().unwrap();
        drop(nodes);
        assert_eq!(live::<T>(), 0);
    }
}

#[test]
fn a_handle_is_one_word_and_crosses_threads() {
    fn shareable<T: Clone + Send + Sync + 'static>() -> usize {
        size_of::<T>()
    }
    assert_eq!([shareable::<Hc<Term>>(), shareable::<Option<Hc<Term>>>()], [size_of::<usize>(); 2]);
    assert_eq!(shareable::<WeakHc<Term>>(), size_of::<u64>());
}

#[test]
fn over_aligned_nodes_are_aligned() {
    #[derive(PartialEq, Eq, Hash, HashCons)]
    #[repr(align(128))]
    struct Line(usize);
    /// Beyond the page size of any system.
    #[derive(PartialEq, Eq, Hash, HashCons)]
    #[repr(align(131072))]
    struct Vast(usize);
    alone(|| {
        assert_stored_intact(5000, Line);
        let roomy = std::thread::Builder::new().stack_size(32 << 20);
        roomy.spawn(|| assert_stored_intact(20, Vast)).unwrap().join().unwrap();
    });
}

#[test]
fn nodes_of_odd_sizes_do_not_overlap() {
    #[derive(PartialEq, Eq, Hash, HashCons)]
    struct Bytes<const N: usize>([u8; N]);
    fn bytes<const N: usize>(key: usize) -> Bytes<N> {
        Bytes(std::array::from_fn(|i| !key.to_le_bytes()[i % 2]))
    }
    alone(|| {
        assert_stored_intact(256, bytes::<1>);
        assert_stored_intact(5000, bytes::<13>);
        assert_stored_intact(200, bytes::<20_001>);
        assert_stored_intact(10, bytes::<100_000>);
    });
}

#[test]
fn a_zero_sized_node_is_made_once_and_dropped_once() {
    static DROPS: Counter = Counter::new();
    #[derive(PartialEq, Eq, Hash)]
    struct Nothing;
    impl Drop for Nothing {
        fn drop(&mut self) {
            DROPS.bump();
        }
    }
    #[derive(PartialEq, Eq, Hash, HashCons)]
    struct Empty(Nothing);
    alone(|| {
        assert!(Empty::new(Nothing) == Empty::new(Nothing));
        assert_eq!((DROPS.get(), live::<Empty>(), DROPS.get()), (1, 0, 2));
        assert_stored_intact(1, |_| Empty(Nothing));
    });
}

#[test]
fn garbage_of_20_kb_nodes_is_bounded_by_its_size() {
    #[derive(PartialEq, Eq, Hash, HashCons)]
    struct Bulky(usize, [u8; 20_000]);
    alone(|| {
        for round in 0..200 {
            (0..100).for_each(|i| drop(Bulky::new(100 * round + i, [0; _])));
            assert!(stats::<Bulky>().nodes < 7500, "150 MB of garbage");
        }
    });
}

#[test]
fn types_of_one_shape_share_neither_nodes_nor_results() {
    #[derive(PartialEq, Eq, Hash, HashCons)]
    struct Tagged<const TAG: usize>(u8);
    #[memo]
    fn tag<const TAG: usize>() -> usize {
        TAG
    }
    /// Each instance is used between uses of all the others.
    macro_rules! use_each {
        ($($tag:literal)*) => {
            [$((Tagged::<$tag>::new(0).uid(), tag::<$tag>() == $tag)),*]
        };
    }
    alone(|| {
        let round = || use_each!(0 1 2 3 4 5 6 7 8 9 10 11);
        let first = round();
        assert_eq!(first, round());
        let uids: std::collections::HashSet<_> = first.iter().map(|(uid, _)| uid).collect();
        assert!(uids.len() == first.len() && first.iter().all(|&(_, right)| right));
    });
}

#[test]
fn a_child_may_lie_in_the_last_slot_of_a_mapping() {
    /// With its header, it fills whole pages of any system.
    #[derive(PartialEq, Eq, Hash, HashCons)]
    struct Link(Option<Hc<Link>>, [u8; (64 << 10) - 16]);
    alone(|| {
        let chain = || (0..100).fold(None, |link, _| Some(Link::new(link, [1; _])));
        assert!(chain() == chain());
        assert_eq!(live::<Link>(), 0);
    });
}
