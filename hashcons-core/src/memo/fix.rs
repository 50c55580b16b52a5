//! Memoizing fixpoint combinators, for bodies that capture their surroundings.

use super::args::{Args, Key, Node};
use super::table::{Lookup, Memo, Site};
use crate::raw::shelf;
use crate::stack::grow_stack;
use crate::sync::AtomicU64;
use crate::{Handle, Uid, pace, unchecked};
use std::marker::PhantomData;
use std::sync::atomic::Ordering::Relaxed;

/// The right to one table on each thread's shelf, where collections can reach it.
struct Ticket<K: Key, R: Send + 'static> {
    number: u64,
    site: Site,
    table: PhantomData<fn(K) -> R>,
}

impl<K: Key, R: Clone + Send + 'static> Ticket<K, R> {
    /// A closure has no name of its own, but that of its type tells where it was written.
    fn new<Body>() -> Self {
        static ISSUED: AtomicU64 = AtomicU64::new(0);
        let site = Site { name: std::any::type_name::<Body>(), per_call: false };
        Ticket { number: ISSUED.fetch_add(1, Relaxed), site, table: PhantomData }
    }

    fn with_table(&self, f: impl FnOnce(&Memo<K, R>) -> R) -> R {
        super::within_outermost_call(|| {
            shelf::with_table::<(), _, _>(Some(self.number), || Memo::new(self.site), f)
        })
    }
}

impl<K: Key, R: Send + 'static> Drop for Ticket<K, R> {
    fn drop(&mut self) {
        let mut litter = shelf::Litter::new();
        shelf::remove::<(), Memo<K, R>>(self.number, &mut litter);
        unchecked::discard_each(&mut litter);
    }
}

#[inline(always)]
fn step<A: Args, R: Clone>(memo: &Memo<A::Key, R>, args: A, body: impl FnOnce() -> R) -> R {
    pace::tick();
    match memo.lookup(args) {
        Lookup::Hit(result) => result,
        Lookup::Miss(pending) => pending.finish(grow_stack(body)),
    }
}

/// The memoized fixpoint of `body`, whose first argument is the function itself.
///
/// The table belongs to the returned function and goes with it. The rules are those of
/// [`#[memo]`](macro@crate::memo). The derive offers this as `Type::memo_fix`, which spares the
/// annotation below.
///
/// ```
/// use hashcons_core::{HashCons, Hc, memo_fix};
///
/// #[derive(PartialEq, Eq, Hash, HashCons)]
/// enum Sum {
///     Unit,
///     Add(Hc<Sum>, Hc<Sum>),
/// }
///
/// let unit = 3_u128;
/// let value = memo_fix(|value, sum: &Hc<Sum>| match sum.get() {
///     Sum::Unit => unit,
///     Sum::Add(a, b) => u128::wrapping_add(value(a), value(b)),
/// });
/// assert_eq!(value(&(0..100).fold(Sum::unit(), |s, _| Sum::add(&s, &s))), 3 << 100);
/// ```
pub fn memo_fix<H, R, F>(body: F) -> impl Fn(&H) -> R
where
    H: Handle,
    R: Clone + Send + 'static,
    F: Fn(&dyn Fn(&H) -> R, &H) -> R,
{
    fn call<H: Handle, R: Clone>(
        memo: &Memo<Uid, R>,
        body: &impl Fn(&dyn Fn(&H) -> R, &H) -> R,
        a: &H,
    ) -> R {
        step(memo, Node::new(a), || body(&|a| call(memo, body, a), a))
    }
    let ticket = Ticket::new::<F>();
    move |a| ticket.with_table(|memo| call(memo, &body, a))
}

/// [`memo_fix`] for two handles, which may differ in type.
pub fn memo_fix2<A, B, R, F>(body: F) -> impl Fn(&A, &B) -> R
where
    A: Handle,
    B: Handle,
    R: Clone + Send + 'static,
    F: Fn(&dyn Fn(&A, &B) -> R, &A, &B) -> R,
{
    fn call<A: Handle, B: Handle, R: Clone>(
        memo: &Memo<(Uid, Uid), R>,
        body: &impl Fn(&dyn Fn(&A, &B) -> R, &A, &B) -> R,
        a: &A,
        b: &B,
    ) -> R {
        let args = (Node::new(a), Node::new(b));
        step(memo, args, || body(&|a, b| call(memo, body, a, b), a, b))
    }
    let ticket = Ticket::new::<F>();
    move |a, b| ticket.with_table(|memo| call(memo, &body, a, b))
}
