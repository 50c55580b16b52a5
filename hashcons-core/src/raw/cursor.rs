//! A thread's hold on a page, and the clock that stamps the nodes it makes there.

use super::header::{Birth, Stamp};
use super::key::{SHARDS, is_by_age, shard_by_age};
use super::slab::{STAMP_NODES, Slab, SlotPtr, Span, Taken};
use crate::sync::AtomicUsize;
use std::collections::VecDeque;
use std::sync::atomic::Ordering::Relaxed;

/// About how many nodes a thread makes between two looks at its newest.
pub(crate) const NURSERY: usize = 2 * STAMP_NODES;
/// Pages enough for a nursery, unless the nodes are large.
const MAX_RECENT: usize = 16;

static CLOCK: AtomicUsize = AtomicUsize::new(0);

/// The stamp that will be given out next.
pub(super) fn now() -> Stamp {
    Stamp::at(CLOCK.load(Relaxed))
}

/// A time after which the pages of the `newest` nodes were all taken.
pub(super) fn time_before(newest: usize) -> usize {
    // A stamp ends early rather than cover part of a page.
    CLOCK.load(Relaxed).saturating_sub(2 * (newest / STAMP_NODES + 1))
}

/// Where a thread has lately put nodes.
pub(super) struct Young {
    pub(super) pages: Vec<usize>,
    /// The slots that it has filled in them.
    pub(super) slots: usize,
    /// A bit for each shard.
    pub(super) shards: [u64; SHARDS.div_ceil(64)],
}

pub(super) struct Cursor {
    slab: &'static Slab,
    page: Option<usize>,
    birth: Birth,
    /// The free slots of the page: those that come next, and the later ones, last first.
    run: Span,
    runs: Vec<Span>,
    /// The last stamp and the current one.
    stamps: [Stamp; 2],
    /// How many more nodes may get the current stamp, after those of this page.
    stamp_room: usize,
    /// The nodes that have outlived a nursery under the current stamp.
    survivors: usize,
    /// The last few pages since [`Cursor::take_young`], and the slots that were free in each.
    recent: VecDeque<(usize, usize)>,
    /// A bit for each shard that has gained a node since then.
    shards: [u64; SHARDS.div_ceil(64)],
    /// The last shard of nodes without children that had to be given room.
    last_leaves: usize,
}

impl Cursor {
    pub(super) fn new(slab: &'static Slab) -> Cursor {
        let (birth, stamps) = (Birth::new(0, Stamp::NONE), [Stamp::NONE; 2]);
        Cursor {
            slab,
            page: None,
            birth,
            run: Span::NONE,
            runs: Vec::new(),
            stamps,
            stamp_room: 0,
            survivors: 0,
            recent: VecDeque::new(),
            shards: [0; _],
            last_leaves: SHARDS - 1,
        }
    }

    /// Notes that an empty shard gets a node. Returns one that has probably filled as it will.
    pub(super) fn forerunner(&mut self, shard: usize) -> Option<usize> {
        if !is_by_age(shard) {
            return Some(std::mem::replace(&mut self.last_leaves, shard));
        }
        let [last, current] = self.stamps.map(shard_by_age);
        (shard == current).then_some(last)
    }

    #[inline(always)]
    pub(super) fn note_shard(&mut self, shard: usize) {
        self.shards[shard / 64] |= 1 << (shard % 64);
    }

    fn slots_left(&self) -> usize {
        self.runs.iter().chain([&self.run]).map(|run| run.slots().len()).sum()
    }

    /// Keeps the current stamp for longer while few of its nodes have `survived`. Its shard is in
    /// the cache, and the next may be full of old nodes.
    pub(super) fn renew_stamp(&mut self, survived: usize) {
        self.survivors += survived;
        if self.survivors < STAMP_NODES {
            self.stamp_room = NURSERY + STAMP_NODES;
        }
    }

    /// Tells where the newest nodes are, and starts a new record.
    pub(super) fn take_young(&mut self) -> Young {
        let left = self.slots_left();
        let young = Young {
            pages: self.recent.iter().map(|&(page, _)| page).collect(),
            slots: self.recent.iter().map(|&(_, slots)| slots).sum::<usize>() - left,
            shards: std::mem::replace(&mut self.shards, [0; _]),
        };
        self.recent.clear();
        self.recent.extend(self.page.map(|page| (page, left)));
        young
    }

    /// A free slot that is the caller's alone, and the header to give it, if the page has one left.
    #[inline(always)]
    pub(super) fn try_next(&mut self) -> Option<(SlotPtr, Birth)> {
        let slot = self.run.pop().or_else(|| {
            self.run = self.runs.pop()?;
            self.run.pop()
        });
        Some((slot?, self.birth))
    }

    /// The same, from another page if need be.
    pub(super) fn next(&mut self) -> (SlotPtr, Birth) {
        loop {
            match self.try_next() {
                Some(next) => return next,
                None => self.turn_page(),
            }
        }
    }

    fn turn_page(&mut self) {
        self.leave_page();
        let Taken { page, generation, slots } = self.slab.take(&mut self.runs, CLOCK.load(Relaxed));
        if slots > self.stamp_room {
            self.stamps = [self.stamps[1], Stamp::at(CLOCK.fetch_add(1, Relaxed))];
            (self.stamp_room, self.survivors) = (STAMP_NODES, 0);
        }
        self.stamp_room -= slots;
        if self.recent.len() > MAX_RECENT {
            self.recent.pop_front();
        }
        self.recent.push_back((page, slots));
        (self.page, self.birth) = (Some(page), Birth::new(generation, self.stamps[1]));
    }

    fn leave_page(&mut self) {
        if let Some(page) = self.page.take() {
            self.slab.shelve(page, self.slots_left() > 0);
        }
    }
}

impl Drop for Cursor {
    fn drop(&mut self) {
        self.leave_page();
    }
}
