//! The results of one function on one thread: a log in the order of the calls, and an index.
//!
//! An entry is appended when a call begins and gets its result when the call ends. So a call
//! probes once, a call that re-enters itself finds its own entry, and results are written and
//! dropped in the order in which their nodes were made.

use super::args::Key;
use super::index::{Address, Index, Spot};
use crate::raw::shelf::Memory;
use crate::raw::{self, os};
use crate::seed::Seed;
use crate::sync::Mutex;
use crate::unchecked;
use std::sync::Arc;

/// A smaller log grows fourfold, to be indexed less often, and a larger one twofold.
const LARGE: usize = 1 << 16;
/// A log that fills less than this share of its memory gives it up when it is emptied.
const SPARSE: usize = 8;
/// How many entries ahead a bucket is fetched while indexing.
const LOOK_AHEAD: usize = 16;

pub(super) struct Entry<K, R> {
    pub(super) key: K,
    /// `None` while the call runs, and for good if it panicked or its result was pruned.
    pub(super) result: Option<R>,
}

/// Where an emptied buffer waits for its log.
type Spare<K, R> = Arc<Mutex<Vec<Entry<K, R>>>>;

pub(super) struct Log<K, R> {
    pub(super) entries: Vec<Entry<K, R>>,
    pub(super) index: Index,
    /// The length at which [`Log::make_room`] is due.
    pub(super) room: usize,
    /// The positions of the calls that are running, in ascending order.
    pub(super) running: Vec<usize>,
    /// The last outermost call that added entries, and the position of the first of them.
    pub(super) call: u64,
    pub(super) call_start: usize,
    pub(super) seed: Seed,
    spare: Option<Spare<K, R>>,
}

impl<K: Key, R> Log<K, R> {
    pub(super) fn new() -> Self {
        Log {
            entries: Vec::new(),
            index: Index::default(),
            room: 0,
            running: Vec::new(),
            call: 0,
            call_start: 0,
            seed: Seed::get(),
            spare: None,
        }
    }

    /// Indexes the entries anew, with room for more.
    #[cold]
    pub(super) fn make_room(&mut self) {
        let len = self.entries.len();
        // If a `Hash` panics below, the next lookup starts over.
        self.room = 0;
        if len < self.index.room() {
            self.index.clear();
        } else {
            self.index = Index::default();
            self.index = Index::with_room(if len < LARGE { 2 * len } else { len });
        }
        if let Some(spare) = self.spare.as_ref().filter(|_| len == 0) {
            self.entries = std::mem::take(&mut *spare.lock());
        }
        if self.entries.capacity() < self.index.room() {
            self.entries.reserve_exact(self.index.room() - len);
            os::prefer_huge_pages(&self.entries);
        }
        let mut running = self.running.iter().peekable();
        for (position, entry) in self.entries.iter().enumerate() {
            if let Some(later) = self.entries.get(position + LOOK_AHEAD) {
                self.index.prefetch(later.key.locality());
            }
            if entry.result.is_some() || running.next_if_eq(&&position).is_some() {
                let address = Address::of(&entry.key, &self.seed);
                if let Spot::Vacant(vacancy) = self.index.find(address, |_| false) {
                    vacancy.fill(position);
                }
            }
        }
        self.room = self.index.room();
    }

    /// Removes the entries that will never have a result, and returns those worth dropping.
    pub(super) fn compact(&mut self) -> Option<Spent<K, R>> {
        let (mut running, mut kept, mut call_start) = (0, 0, 0);
        for position in 0..self.entries.len() {
            raw::beat();
            let runs = self.running.get(running) == Some(&position);
            if runs {
                self.running[running] = kept;
                running += 1;
            }
            if runs || self.entries[position].result.is_some() {
                self.entries.swap(kept, position);
                kept += 1;
                call_start += usize::from(position < self.call_start);
            }
        }
        if kept == self.entries.len() {
            return None;
        }
        self.call_start = call_start;
        // The next lookup rebuilds the index, so that no `Hash` of a user's runs here.
        self.room = 0;
        if self.is_sparse() {
            self.index = Index::default();
        }
        let entries = self.entries.drain(kept..).filter(|_| std::mem::needs_drop::<K>()).collect();
        Some(Spent { entries, home: None })
    }

    fn is_sparse(&self) -> bool {
        self.entries.len() * SPARSE < self.index.room()
    }

    /// Takes every entry, while no call is running.
    pub(super) fn take(&mut self, memory: Memory) -> Spent<K, R> {
        if memory == Memory::Release || self.is_sparse() {
            (self.index, self.running, self.spare) = (Index::default(), Vec::new(), None);
        } else {
            self.spare.get_or_insert_default();
        }
        (self.room, self.call_start) = (0, 0);
        Spent { entries: std::mem::take(&mut self.entries), home: self.spare.clone() }
    }
}

/// Entries that have left their log, to be dropped where a destructor may call their function.
pub(super) struct Spent<K, R> {
    entries: Vec<Entry<K, R>>,
    home: Option<Spare<K, R>>,
}

impl<K, R> Drop for Spent<K, R> {
    fn drop(&mut self) {
        unchecked::discard_each(&mut self.entries);
        if let Some(home) = &self.home {
            std::mem::swap(&mut *home.lock(), &mut self.entries);
        }
    }
}
