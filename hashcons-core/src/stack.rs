//! Recursion that is bounded by memory, not by the thread's stack.

use crate::raw::thread;

/// What one level of a user's recursion may use.
const RED_ZONE: usize = 256 << 10;
const SEGMENT: usize = 8 << 20;

#[inline(always)]
fn position() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    (&raw const marker).addr()
}

/// A cheap test that errs towards no.
#[inline(always)]
pub(crate) fn has_room() -> bool {
    let (start, length) = thread::with(|thread| thread.roomy.get());
    position().wrapping_sub(start) < length
}

/// Runs `f`, on a new piece of stack if less than 256 KiB are left of the present one.
///
/// Memoized functions do this by themselves. Wrap the body of any other recursive function in it
/// to walk terms of any depth.
///
/// ```
/// fn sum(n: u64) -> u64 {
///     hashcons_core::grow_stack(|| if n == 0 { 0 } else { n + sum(n - 1) })
/// }
/// assert_eq!(sum(1_000_000), 500_000_500_000);
/// ```
#[inline]
pub fn grow_stack<R>(f: impl FnOnce() -> R) -> R {
    if has_room() { f() } else { make_room(f) }
}

#[inline(never)]
fn make_room<R>(f: impl FnOnce() -> R) -> R {
    struct Restore((usize, usize));
    impl Drop for Restore {
        fn drop(&mut self) {
            thread::with(|thread| thread.roomy.set(self.0));
        }
    }
    stacker::maybe_grow(RED_ZONE, SEGMENT, || {
        let room = stacker::remaining_stack().map_or(0, |left| left.saturating_sub(RED_ZONE));
        let range = (position().wrapping_sub(room), room);
        let _restore = Restore(thread::with(|thread| thread.roomy.replace(range)));
        f()
    })
}
