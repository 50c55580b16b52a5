//! The results of one function: a log in the order of the calls, and an index.
//!
//! An entry is appended when a call begins and gets its result when the call ends. So a call
//! probes once, a call that re-enters itself finds its own entry, and results are written and
//! dropped in the order in which their nodes were made.

use super::args::{Args, Key, Parts};
use super::index::{Address, Index, Spot};
use crate::raw::Id;
use crate::sys::seed::Seed;
use crate::sys::unwind::Litter;
use std::ops::Range;

/// A log that fills less than this share of its index gives that up when it shrinks.
const SPARSE: usize = 8;

pub(super) struct Entry<K, R> {
    pub(super) key: K,
    /// `None` while the call runs, and for good if it failed or its result was dropped.
    pub(super) result: Option<R>,
}

pub(super) struct Log<K, R> {
    pub(super) entries: Vec<Entry<K, R>>,
    pub(super) index: Index,
    /// The length at which the index has to be rebuilt.
    room: usize,
    /// How many logs the function's results are dealt to.
    parts: usize,
    seed: Seed,
}

impl<K: Key, R> Log<K, R> {
    pub(super) fn new(parts: usize) -> Self {
        Log {
            entries: Vec::new(),
            index: Index::default(),
            room: 0,
            parts,
            seed: Seed::get().clone(),
        }
    }

    #[inline(always)]
    pub(super) fn address(&self, args: &impl Args) -> Address {
        Address::of(args, &self.seed)
    }

    /// Where the entry that `matches` is, or would be. There is room for a new one.
    #[inline(always)]
    pub(super) fn find(
        &mut self,
        address: Address,
        matches: impl Fn(&K) -> bool,
    ) -> (Spot<'_>, &mut Vec<Entry<K, R>>) {
        if self.entries.len() >= self.room {
            self.make_room();
        }
        let entries = &self.entries;
        let is_at = |position| entries.get(position).is_some_and(|e: &Entry<K, R>| matches(&e.key));
        (self.index.find(address, is_at), &mut self.entries)
    }

    #[cold]
    #[inline(never)]
    fn make_room(&mut self) {
        // If a `Hash` panics below, the next lookup starts over.
        self.room = 0;
        let (entries, seed) = (&self.entries, &self.seed);
        let parts = self.parts;
        let address = |position: usize| Address::of(&entries[position].key, seed).in_one_of(parts);
        self.index.rebuild(entries.len(), &address);
        self.entries.reserve_exact(self.index.room() - self.entries.len());
        self.room = self.index.room();
    }

    /// Takes the result at the first of `positions` that has a `dead` argument.
    pub(super) fn take_next(
        &mut self,
        positions: &mut Range<usize>,
        dead: &dyn Fn(Id) -> bool,
    ) -> Option<R> {
        for position in positions {
            let (entry, mut any) = (self.entries.get_mut(position)?, false);
            if entry.result.is_some() {
                entry.key.for_each_id(&mut |id| any |= dead(id));
            }
            if any {
                return entry.result.take();
            }
        }
        None
    }

    /// Takes all entries, to be given back empty to [`Log::reuse`].
    pub(super) fn take_all(&mut self) -> Vec<Entry<K, R>> {
        self.unindex();
        std::mem::take(&mut self.entries)
    }

    pub(super) fn reuse(&mut self, buffer: Vec<Entry<K, R>>) {
        if self.entries.is_empty() && buffer.capacity() <= self.index.room() {
            self.entries = buffer;
        }
    }

    /// Has the next lookup rebuild the index, so that no `Hash` of a user's runs now.
    fn unindex(&mut self) {
        self.room = 0;
        if self.entries.len() * SPARSE < self.index.room() {
            self.index = Index::default();
        }
    }
}

/// A [`Log`], whatever its types.
pub(super) trait AnyLog {
    fn len(&self) -> usize;

    fn entry_bytes(&self) -> usize;

    fn keys_own_memory(&self) -> bool;

    fn key(&self, position: usize) -> &dyn Parts;

    fn has_result(&self, position: usize) -> bool;

    fn remove_oldest(&mut self, count: usize) -> Box<dyn Litter>;

    /// This leaves the index as it is, so its cost goes by `count` alone.
    fn remove_newest(&mut self, count: usize) -> Box<dyn Litter>;

    /// Keeps the entries with results, and those that `spare` wants. It is asked in order, and told
    /// their positions before and after.
    fn compact(&mut self, spare: &mut dyn FnMut(usize, usize) -> bool) -> Option<Box<dyn Litter>>;

    /// Gives up the memory that it does not use.
    fn shrink(&mut self);

    fn for_each_argument(&self, f: &mut dyn FnMut(Id, usize)) {
        for position in (0..self.len()).filter(|&position| self.has_result(position)) {
            self.key(position).for_each_id(&mut |id| f(id, position));
        }
    }
}

impl<K: Key, R: Send + 'static> AnyLog for Log<K, R> {
    fn len(&self) -> usize {
        self.entries.len()
    }

    fn entry_bytes(&self) -> usize {
        size_of::<Entry<K, R>>() + size_of::<u64>()
    }

    fn keys_own_memory(&self) -> bool {
        std::mem::needs_drop::<K>()
    }

    fn key(&self, position: usize) -> &dyn Parts {
        &self.entries[position].key
    }

    fn has_result(&self, position: usize) -> bool {
        self.entries[position].result.is_some()
    }

    fn remove_oldest(&mut self, count: usize) -> Box<dyn Litter> {
        self.unindex();
        let rest = self.entries.split_off(count);
        Box::new(std::mem::replace(&mut self.entries, rest))
    }

    fn remove_newest(&mut self, count: usize) -> Box<dyn Litter> {
        self.room = self.room.saturating_sub(count);
        Box::new(self.entries.split_off(self.entries.len() - count))
    }

    fn compact(&mut self, spare: &mut dyn FnMut(usize, usize) -> bool) -> Option<Box<dyn Litter>> {
        let mut kept = 0;
        for position in 0..self.entries.len() {
            if spare(position, kept) || self.entries[position].result.is_some() {
                self.entries.swap(kept, position);
                kept += 1;
            }
        }
        let litter = (kept < self.len()).then(|| self.remove_newest(self.len() - kept))?;
        self.unindex();
        Some(litter)
    }

    fn shrink(&mut self) {
        if self.entries.len() * SPARSE < self.index.room().max(self.entries.capacity()) {
            self.unindex();
            self.entries.shrink_to_fit();
        }
    }
}
