//! The functions that `#[memo]` accepts. Each is shown to be memoized by counting its runs.

use crate::{Term, doubled, note_run, runs};
use hashcons_core::{Hc, memo};
use std::hash::Hash;
use std::num::ParseIntError;
use std::sync::Arc;

/// Asserts that `$call` gives `$expected`, and that doing it twice runs `$runs` bodies.
macro_rules! twice {
    ($call:expr, $expected:expr, $runs:expr) => {
        assert_eq!(runs(|| (0..2).for_each(|_| assert_eq!($call, $expected))), $runs)
    };
}

#[test]
fn a_function_may_have_no_arguments_or_many() {
    #[memo]
    fn nothing() {
        note_run();
    }
    #[memo]
    #[expect(clippy::too_many_arguments)]
    #[rustfmt::skip]
    fn many(a: u8, b: u8, c: u8, d: u8, e: u8, f: u8, g: u8, h: u8, i: u8, j: u8, k: u8, l: u8, m: u8) -> u8 {
        note_run();
        a + b + c + d + e + f + g + h + i + j + k + l + m
    }
    assert_eq!(runs(|| (0..2).for_each(|_| nothing())), 1);
    twice!([0, 1].map(|m| many(1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, m)), [12, 13], 2);
}

#[test]
fn references_are_compared_by_what_they_refer_to() {
    type Borrowed<'a> = &'a Hc<Term>;
    #[memo]
    fn total(text: &str, terms: &[Hc<Term>], deep: &&u8, alias: Borrowed<'_>) -> usize {
        note_run();
        text.len() + terms.len() + usize::from(**deep) + usize::from(terms.contains(alias))
    }
    let _alive = doubled(1);
    twice!(total(&"ab".repeat(2), &[doubled(1)], &&2, &doubled(1)), 8, 1);
    twice!([("a", 1), ("", 2)].map(|(s, n)| total(s, &[], &&n, &doubled(1))), [2, 2], 2);
}

#[test]
fn a_static_reference_needs_no_clone() {
    #[derive(PartialEq, Eq, Hash)]
    struct Table(&'static str);
    #[memo]
    fn name(table: &'static Table, other: Option<&'static str>) -> &'static str {
        note_run();
        other.unwrap_or(table.0)
    }
    twice!(name(&Table("a"), None), "a", 1);
}

#[test]
fn arguments_may_be_patterns_and_may_be_changed_or_consumed() {
    #[derive(Clone, PartialEq, Eq, Hash)]
    struct Point {
        x: u8,
    }
    #[memo]
    fn push(
        mut list: Vec<u8>,
        (a, mut b): (u8, u8),
        &Point { x }: &Point,
        _: u8,
        _c: u8,
    ) -> Vec<u8> {
        note_run();
        b += a;
        list.extend([b, x]);
        list
    }
    #[memo]
    fn r#loop(
        r#in: Hc<Term>,
        whole @ [first, _]: [u8; 2],
        #[cfg(false)] gone: Missing,
    ) -> Hc<Term> {
        note_run();
        if first == whole[1] { r#in } else { Term::leaf(0) }
    }
    let _alive = doubled(2);
    twice!(push(vec![0], (1, 2), &Point { x: 4 }, 0, 0), [0, 3, 4], 1);
    twice!(r#loop(doubled(2), [1, 1]), doubled(2), 1);
}

#[test]
fn impl_trait_serves_as_argument_and_as_result() {
    #[memo]
    fn show(value: impl ToString + Clone + Eq + Hash + Send + 'static) -> String {
        note_run();
        value.to_string()
    }
    #[memo]
    fn up_to(n: u8) -> impl Iterator<Item = u8> + Clone + Send {
        note_run();
        0..n
    }
    twice!([show(1), show('a')], ["1", "a"], 2);
    twice!(up_to(4).sum::<u8>(), 6, 1);
}

#[test]
fn early_exits_are_remembered_and_coerced() {
    #[memo]
    fn half(text: &str) -> Result<Option<u8>, ParseIntError> {
        note_run();
        let n: u8 = text.parse()?;
        if n % 2 == 1 {
            return Ok(None);
        }
        Ok(Some(n / 2))
    }
    #[memo]
    fn measure(bytes: bool) -> Arc<dyn Fn(&str) -> usize + Send + Sync> {
        note_run();
        if bytes {
            return Arc::new(str::len);
        }
        Arc::new(|text| text.chars().count())
    }
    twice!(["x", "1", "4"].map(|text| half(text).ok()), [None, Some(None), Some(Some(2))], 3);
    twice!([true, false].map(|bytes| measure(bytes)("é")), [2, 1], 2);
}

#[test]
fn methods_take_self_in_any_way() {
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    struct Scale(u8);
    impl Scale {
        #[memo]
        fn unit() -> Self {
            note_run();
            Self(1)
        }
        #[memo]
        fn times(&self, n: u8) -> u8 {
            note_run();
            self.0 * n
        }
        #[memo(commutative)]
        fn plus(mut self, other: Self) -> Self {
            note_run();
            self.0 += other.0;
            self
        }
        #[memo]
        fn shared(self: &Arc<Self>) -> u8 {
            note_run();
            self.0
        }
    }
    twice!(Scale::unit(), Scale(1), 1);
    twice!([Scale(2).times(3), Scale(3).times(3)], [6, 9], 2);
    twice!([Scale(1).plus(Scale(2)), Scale(2).plus(Scale(1))], [Scale(3), Scale(3)], 1);
    twice!(Arc::new(Scale(5)).shared(), 5, 1);
}

#[test]
fn trait_methods_have_a_table_for_each_implementor() {
    trait Size: Clone + Eq + Hash + Send + 'static {
        type Unit;
        fn size(&self) -> Self::Unit;
        #[memo]
        fn bytes(&self) -> usize {
            note_run();
            size_of::<Self>()
        }
    }
    impl Size for Hc<Term> {
        type Unit = u128;
        #[memo]
        fn size(&self) -> Self::Unit {
            note_run();
            if let Term::Pair(a, b) = self.get() { a.size() + b.size() } else { 1 }
        }
    }
    impl Size for u8 {
        type Unit = ();
        fn size(&self) {}
    }
    let _alive = doubled(100);
    twice!(doubled(100).size(), 1 << 100, 101);
    twice!([doubled(1).bytes(), 0_u8.bytes()], [size_of::<usize>(), 1], 2);
}

#[test]
fn self_may_be_a_reference_by_its_impl() {
    trait Leaves {
        fn leaves(self) -> u128;
    }
    impl Leaves for &Hc<Term> {
        #[memo]
        fn leaves(self) -> u128 {
            note_run();
            if let Term::Pair(a, b) = self.get() { a.leaves() + b.leaves() } else { 1 }
        }
    }
    let _alive = doubled(100);
    twice!(doubled(100).leaves(), 1 << 100, 101);
}

#[test]
fn functions_may_be_mutually_recursive() {
    #[memo]
    fn even(term: &Hc<Term>) -> u128 {
        note_run();
        if let Term::Pair(a, b) = term.get() { odd(a) + odd(b) } else { 1 }
    }
    #[memo]
    fn odd(term: &Hc<Term>) -> u128 {
        note_run();
        if let Term::Pair(a, b) = term.get() { even(a) + even(b) } else { 0 }
    }
    let _alive = doubled(100);
    twice!(even(&doubled(100)), 1 << 100, 101);
}

#[test]
fn commutative_swaps_the_first_two_arguments_only() {
    #[memo(commutative)]
    fn remainder(a: u8, b: &u8, modulus: u8) -> u8 {
        note_run();
        (a + b) % modulus
    }
    twice!([remainder(2, &5, 4), remainder(5, &2, 4), remainder(2, &4, 5)], [3, 3, 1], 2);
}

#[test]
fn per_call_forgets_when_its_own_outermost_call_returns() {
    #[memo(per_call)]
    fn fibonacci(n: u8) -> u64 {
        note_run();
        if n < 2 { n.into() } else { fibonacci(n - 1) + fibonacci(n - 2) }
    }
    twice!(fibonacci(50), 12_586_269_025, 2 * 51);
}

#[test]
#[should_panic(expected = "`forever`")]
fn a_call_that_re_enters_itself_names_its_function() {
    #[memo]
    fn forever(n: u8) -> u8 {
        if n == 9 { 0 } else { forever((n + 1) % 3) }
    }
    forever(0);
}
