//! The word in front of every value, and each transition that it can make.
//!
//! ```text
//! live    | generation: 19 | stamp: 13 | 1 | pinned | hash: 3 | count: 27 |
//! other   |                    0 free, 1 dying, 2 dead                    |
//! ```
//!
//! The *stamp* tells roughly when the node was made. It only guides placement and pacing, so it
//! may wrap.

use super::slab::{ADDRESS_BITS, SlotPtr};
use super::solo::is_solo;
use crate::sync::AtomicU64;
use std::sync::atomic::Ordering::{self, Acquire, Relaxed, Release};

const FREE: u64 = 0;
const DYING: u64 = 1;
const DEAD: u64 = 2;
const LIVE: u64 = 1 << 31;
const PINNED: u64 = 1 << 30;
const HASH: u64 = 7 << 27;
const COUNT: u64 = (1 << 27) - 1;
/// Half the range: the rest absorbs the threads that race past it before the pin is set.
const SATURATED: u64 = 1 << 26;

const STAMP_BITS: u32 = 13;
const GENERATION_SHIFT: u32 = 32 + STAMP_BITS;
/// The bits of a header, and of an id, that hold the generation.
pub(super) const GENERATION: u64 = u64::MAX << GENERATION_SHIFT;
pub(super) const LAST_GENERATION: u32 = (GENERATION >> GENERATION_SHIFT) as u32;

/// A reading of the clock that ticks whenever a thread has made a few thousand nodes that last.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Stamp(u32);

impl Stamp {
    /// The stamp of constants, which are of no age.
    pub(super) const NONE: Stamp = Stamp(0);
    const MAX: u32 = (1 << STAMP_BITS) - 1;

    pub(super) fn at(tick: usize) -> Stamp {
        Stamp((tick % Self::MAX as usize) as u32 + 1)
    }

    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    /// The later of two stamps, provided that they are less than half a turn apart.
    #[inline]
    pub(super) fn later(self, other: Stamp) -> Stamp {
        let ahead = (other.0.wrapping_sub(self.0) << (32 - STAMP_BITS)).cast_signed() > 0;
        if (self == Stamp::NONE) | (ahead & (other != Stamp::NONE)) { other } else { self }
    }
}

/// Orders nodes by stamp and then by address, which is about the order in which they were made.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank(u64);

impl Rank {
    pub(super) const NONE: Rank = Rank(0);
    const STAMP_SHIFT: u32 = u64::BITS - STAMP_BITS;

    /// The rank of a child, on which the caller has a count, and whether its parent has its type.
    #[inline(always)]
    pub(super) fn of(slot: SlotPtr, same_type: bool) -> Rank {
        let stamp = u64::from(slot.header().peek().stamp().0) << Self::STAMP_SHIFT;
        Rank(stamp | slot.as_ptr().addr() as u64 | u64::from(same_type))
    }

    #[inline(always)]
    pub(super) fn stamp(self) -> Stamp {
        Stamp((self.0 >> Self::STAMP_SHIFT) as u32)
    }

    #[inline(always)]
    pub(super) fn slot_of_same_type(self) -> Option<SlotPtr> {
        let address = (self.0 % (1 << ADDRESS_BITS)) as usize;
        // SAFETY: this undoes `Rank::of`.
        (address & 1 == 1).then(|| unsafe { SlotPtr::from_address(address - 1) })
    }
}

/// The part of a value's hash that its header keeps.
#[inline(always)]
fn hash_bits(hash: u64) -> u64 {
    hash >> 21 & HASH
}

/// What the header of a new node will hold.
#[derive(Clone, Copy)]
pub(super) struct Birth(u64);

impl Birth {
    pub(super) fn new(generation: u32, stamp: Stamp) -> Birth {
        Birth(u64::from(generation) << GENERATION_SHIFT | u64::from(stamp.0) << 32 | LIVE | 1)
    }

    #[inline(always)]
    pub(super) fn with_hash(self, hash: u64) -> Birth {
        Birth(self.0 | hash_bits(hash))
    }

    pub(super) fn of_constant(self) -> Birth {
        Birth(self.0 & GENERATION | LIVE | PINNED | SATURATED)
    }
}

/// A slot's state, at one moment.
#[derive(Clone, Copy)]
pub(super) struct State(u64);

impl State {
    #[inline]
    pub(super) fn is_free(self) -> bool {
        self.0 == FREE
    }

    #[inline]
    pub(super) fn is_dead(self) -> bool {
        self.0 == DEAD
    }

    #[inline]
    pub(super) fn is_live(self) -> bool {
        self.0 & LIVE != 0
    }

    #[inline]
    pub(super) fn is_pinned(self) -> bool {
        self.0 & PINNED != 0
    }

    /// Live, with a value that may have this hash.
    #[inline]
    pub(super) fn may_hash_to(self, hash: u64) -> bool {
        self.0 & (LIVE | HASH) == LIVE | hash_bits(hash)
    }

    /// Live, with no handle.
    #[inline]
    pub(super) fn is_garbage(self) -> bool {
        self.0 & (LIVE | PINNED | COUNT) == LIVE
    }

    #[inline]
    pub(super) fn generation(self) -> u64 {
        self.0 & GENERATION
    }

    #[inline]
    pub(super) fn stamp(self) -> Stamp {
        Stamp((self.0 >> 32) as u32 & Stamp::MAX)
    }
}

/// All zeros is a valid header: that of a free slot.
#[repr(C, align(8))]
pub(super) struct Header(AtomicU64);

impl Header {
    #[inline]
    pub(super) fn state(&self) -> State {
        State(self.0.load(Acquire))
    }

    /// The state, which may be stale, except in the parts that a count of the caller's holds fixed.
    #[inline]
    pub(super) fn peek(&self) -> State {
        State(self.0.load(Relaxed))
    }

    /// Free to live, with a count of one. Publishes the value.
    #[inline]
    pub(super) fn publish(&self, birth: Birth) {
        self.0.store(birth.0, Release);
    }

    /// Takes a further count, for a caller that holds one.
    #[inline]
    pub(super) fn retain(&self) {
        let seen = self.peek();
        if !seen.is_pinned() && self.add(seen, 1, Relaxed) & SATURATED != 0 {
            self.pin();
        }
    }

    /// `fetch_add`, for a caller that has just seen the state.
    #[inline(always)]
    fn add(&self, seen: State, amount: i64, order: Ordering) -> u64 {
        if !is_solo() {
            return self.0.fetch_add(amount.cast_unsigned(), order);
        }
        self.0.store(seen.0.wrapping_add_signed(amount), Relaxed);
        seen.0
    }

    /// `compare_exchange`, for a caller that has just seen the state.
    #[inline(always)]
    fn replace(&self, seen: State, next: u64) -> Result<u64, u64> {
        if !is_solo() {
            return self.0.compare_exchange(seen.0, next, Acquire, Acquire);
        }
        self.0.store(next, Relaxed);
        Ok(seen.0)
    }

    #[cold]
    fn pin(&self) {
        self.0.fetch_or(PINNED, Relaxed);
    }

    /// Takes a count if the slot is live and `wanted` agrees. This revives garbage.
    #[inline]
    pub(super) fn try_retain(&self, wanted: impl Fn(State) -> bool) -> bool {
        let mut seen = self.state();
        while seen.is_live() && wanted(seen) {
            if seen.is_pinned() {
                return true;
            }
            let next = (seen.0 + 1) | ((seen.0 & SATURATED) * (PINNED / SATURATED));
            match self.replace(seen, next) {
                Ok(_) => return true,
                Err(now) => seen = State(now),
            }
        }
        false
    }

    /// Gives up a count, and tells whether it was the last.
    #[inline]
    pub(super) fn release(&self) -> bool {
        let seen = self.peek();
        !seen.is_pinned() && self.add(seen, -1, Release) & COUNT == 1
    }

    /// Garbage to dying, if the state is still what was just `seen`. The winner owns the value.
    #[inline]
    pub(super) fn condemn(&self, seen: State) -> bool {
        seen.is_garbage() && self.replace(seen, DYING).is_ok()
    }

    /// Dying to dead.
    #[inline]
    pub(super) fn bury(&self) {
        self.0.store(DEAD, Release);
    }

    /// Dead to free.
    #[inline]
    pub(super) fn free(&self) {
        self.0.store(FREE, Release);
    }
}
