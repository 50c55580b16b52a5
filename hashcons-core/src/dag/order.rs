//! The structural order of handles.
//!
//! A derived comparison passes over equal children in one step and ends in the first pair that
//! differs, so it follows one path. A hand-written one may ask twice (`a < b`, then `a > b`) or
//! call distinct nodes equal, which would double the work at each level. So a comparison that
//! grows long remembers its answers.

use crate::{Hc, Uid, grow_stack};
use foldhash::HashMap;
use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::mem::ManuallyDrop;

/// The pairs that a comparison looks into before it starts to remember.
const SHORT: u32 = 64;

/// `PartialOrd` and `Ord` are the user's, and need not agree.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Order {
    Partial,
    Total,
}

type Answers = HashMap<(Order, Uid, Uid), Option<Ordering>>;

thread_local! {
    /// The pairs that the running comparison has looked into; zero if none runs.
    static STEPS: Cell<u32> = const { Cell::new(0) };
    /// Without a destructor, so that it also serves thread-local destructors.
    static ANSWERS: RefCell<ManuallyDrop<Option<Answers>>> =
        const { RefCell::new(ManuallyDrop::new(None)) };
}

struct Outermost;

impl Drop for Outermost {
    fn drop(&mut self) {
        if STEPS.replace(0) == SHORT {
            ANSWERS.with_borrow_mut(|answers| **answers = None);
        }
    }
}

fn compare<T>(
    order: Order,
    [a, b]: [&Hc<T>; 2],
    values: impl Fn(&T, &T) -> Option<Ordering>,
) -> Option<Ordering> {
    if a == b {
        return Some(Ordering::Equal);
    }
    let look = || grow_stack(|| values(a, b));
    let steps = STEPS.get();
    if steps < SHORT {
        let _outermost = (steps == 0).then(|| Outermost);
        STEPS.set(steps + 1);
        return look();
    }
    let pair = (order, a.uid(), b.uid());
    ANSWERS.with_borrow(|answers| answers.as_ref()?.get(&pair).copied()).unwrap_or_else(|| {
        let answer = look();
        ANSWERS.with_borrow_mut(|answers| answers.get_or_insert_default().insert(pair, answer));
        answer
    })
}

/// By value, at the cost of the path to the first difference.
impl<T: PartialOrd> PartialOrd for Hc<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        compare(Order::Partial, [self, other], T::partial_cmp)
    }
}

/// By value, so the same in every run, at the cost of the path to the first difference.
impl<T: Ord> Ord for Hc<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        compare(Order::Total, [self, other], |a, b| Some(a.cmp(b)))
            .expect("a total order always answers")
    }
}
