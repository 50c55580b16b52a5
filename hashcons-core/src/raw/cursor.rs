//! A thread's hold on a page, and the clock that stamps the nodes it makes there.

use super::header::{Birth, Stamp};
use super::slab::{STAMP_NODES, Slab, SlotPtr, Span, Taken};
use crate::sync::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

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
}

impl Cursor {
    pub(super) fn new(slab: &'static Slab) -> Cursor {
        let (birth, stamps) = (Birth::new(0, Stamp::NONE), [Stamp::NONE; 2]);
        Cursor { slab, page: None, birth, run: Span::NONE, runs: Vec::new(), stamps, stamp_room: 0 }
    }

    /// The last stamp and the current one.
    pub(super) fn stamps(&self) -> [Stamp; 2] {
        self.stamps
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
            self.stamp_room = STAMP_NODES;
        }
        self.stamp_room -= slots;
        (self.page, self.birth) = (Some(page), Birth::new(generation, self.stamps[1]));
    }

    fn leave_page(&mut self) {
        if let Some(page) = self.page.take() {
            self.slab.shelve(page, self.run.slots().len() + self.runs.len() > 0);
        }
    }
}

impl Drop for Cursor {
    fn drop(&mut self) {
        self.leave_page();
    }
}
