//! The results of one function on one thread: a log in the order of the calls, and an index.
//!
//! An entry is appended when a call begins and gets its result when the call ends. So a call
//! probes once, a call that re-enters itself finds its own entry, and results are written and
//! dropped in the order in which their nodes were made.

use super::args::{Args, Key};
use super::index::Index;
use crate::raw::os;
use crate::raw::shelf::{Litter, Shelved};
use crate::seed::Seed;
use crate::{gauge, unchecked};
use std::cell::RefCell;
use std::hash::Hasher;

/// What a table that holds nothing costs, in entries.
const OVERHEAD: usize = 16;

/// What a table needs to know about its function.
#[derive(Clone, Copy)]
pub struct Site {
    /// For the message when it re-enters itself.
    pub name: &'static str,
    /// Whether results go when the function's own outermost call returns.
    pub per_call: bool,
}

struct Entry<K, R> {
    key: K,
    /// `None` while the call runs, and for good if it panicked or its result was pruned.
    result: Option<R>,
}

struct Log<K, R> {
    entries: Vec<Entry<K, R>>,
    index: Index,
    /// The positions of the calls that are running, in ascending order.
    running: Vec<usize>,
    /// The last outermost call that added entries, and the position of the first of them.
    call: u64,
    call_start: usize,
    seed: Seed,
}

impl<K: Key, R> Log<K, R> {
    /// Indexes the entries anew, with room for at least as many more.
    #[cold]
    fn reindex(&mut self) {
        let mut index = Index::with_room(self.entries.len());
        self.entries.reserve_exact(index.room() - self.entries.len());
        os::prefer_huge_pages(&self.entries);
        let mut running = self.running.iter().peekable();
        for (position, entry) in self.entries.iter().enumerate() {
            if entry.result.is_some() || running.next_if_eq(&&position).is_some() {
                let mut hasher = self.seed.hasher();
                entry.key.feed(&mut hasher);
                let (_, spot) = index.find(hasher.finish(), |_| false);
                index.put(spot, position);
            }
        }
        self.index = index;
    }

    /// Removes the entries that will never have a result, and returns those worth dropping.
    fn compact(&mut self) -> Vec<Entry<K, R>> {
        let (mut running, mut kept, mut call_start) = (0, 0, 0);
        for position in 0..self.entries.len() {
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
        self.call_start = call_start;
        let removed = self.entries.drain(kept..).filter(|_| std::mem::needs_drop::<K>()).collect();
        // The next lookup rebuilds the index, so that no `Hash` of a user's runs here.
        self.index = Index::with_room(0);
        if kept < self.index.room() {
            self.reindex();
        }
        removed
    }

    fn take(&mut self) -> Vec<Entry<K, R>> {
        self.index = Index::with_room(0);
        self.call_start = 0;
        self.running = Vec::new();
        std::mem::take(&mut self.entries)
    }
}

/// A memo table.
pub struct Memo<K, R> {
    log: RefCell<Log<K, R>>,
    site: Site,
}

/// The outcome of [`Memo::lookup`].
pub enum Lookup<'a, K: Key, R> {
    /// The result is known.
    Hit(R),
    /// The body has to run.
    Miss(Pending<'a, K, R>),
}

impl<K: Key, R: Clone> Memo<K, R> {
    pub(super) fn new(site: Site) -> Self {
        gauge::note_entries(OVERHEAD);
        let log = Log {
            entries: Vec::new(),
            index: Index::with_room(0),
            running: Vec::new(),
            call: 0,
            call_start: 0,
            seed: Seed::get(),
        };
        Memo { log: RefCell::new(log), site }
    }

    /// Finds the result for `args`, or begins their call.
    #[inline(always)]
    pub fn lookup<A: Args<Key = K>>(&self, args: A) -> Lookup<'_, K, R> {
        let log = &mut *self.log.borrow_mut();
        let position = log.entries.len();
        if position >= log.index.room() {
            log.reindex();
        }
        let mut hasher = log.seed.hasher();
        args.feed(&mut hasher);
        let (found, spot) = log.index.find(hasher.finish(), |i| args.matches(&log.entries[i].key));
        if let Some(found) = found {
            match &log.entries[found].result {
                Some(result) => return Lookup::Hit(result.clone()),
                None => refuse_cycle(&log.running, found, self.site.name),
            }
        }
        if log.running.is_empty() && log.call != super::outermost_call() {
            (log.call, log.call_start) = (super::outermost_call(), position);
        }
        log.entries.push(Entry { key: args.to_key(), result: None });
        log.index.put(spot, position);
        log.running.push(position);
        gauge::note_entries(1);
        Lookup::Miss(Pending(self))
    }
}

#[cold]
fn refuse_cycle(running: &[usize], position: usize, name: &str) {
    assert!(
        running.binary_search(&position).is_err(),
        "the memoized function `{name}` called itself with the same arguments, and would never end"
    );
}

impl<K: Key, R> Memo<K, R> {
    /// Ends the innermost running call.
    #[inline(always)]
    fn end(&self, result: Option<R>) {
        let mut log = self.log.borrow_mut();
        let position = log.running.pop().expect("a call is running");
        // There is nothing to drop.
        std::mem::forget(std::mem::replace(&mut log.entries[position].result, result));
        if log.running.is_empty() && self.site.per_call {
            drop(log);
            self.forget();
        }
    }

    #[cold]
    fn forget(&self) {
        let entries = self.log.borrow_mut().take();
        unchecked::discard(entries);
    }
}

/// A call that has begun. If it is dropped, the body has panicked.
pub struct Pending<'a, K: Key, R>(&'a Memo<K, R>);

impl<K: Key, R: Clone> Pending<'_, K, R> {
    /// Stores the result, and returns it.
    #[inline(always)]
    pub fn finish(self, result: R) -> R {
        let (memo, copy) = (self.0, result.clone());
        std::mem::forget(self);
        memo.end(Some(copy));
        result
    }
}

impl<K: Key, R> Drop for Pending<'_, K, R> {
    #[cold]
    fn drop(&mut self) {
        self.0.end(None);
    }
}

// A table is borrowed during these only if an argument's or a result's `Hash`, `Eq` or `Clone`
// has brought on a collection. It is then left alone.
impl<K: Key, R: Send + 'static> Shelved for Memo<K, R> {
    fn len(&self) -> usize {
        self.log.try_borrow().map_or(0, |log| log.entries.len())
    }

    fn empty_into(&self, litter: &mut Litter) {
        if let Ok(mut log) = self.log.try_borrow_mut()
            && !log.entries.is_empty()
        {
            litter.push(Box::new(log.take()));
        }
    }

    fn prune(&self, settle: &mut dyn FnMut()) {
        let (mut next, mut any) = (0, false);
        // The table is let go around each destructor, which may call this very function.
        while let Ok(mut log) = self.log.try_borrow_mut() {
            let current = log.call == super::outermost_call();
            let start = if current { log.call_start } else { usize::MAX };
            let stale = log.entries.iter_mut().enumerate().skip(next).find(|(position, entry)| {
                entry.result.is_some() && (*position < start || !entry.key.exists())
            });
            let Some((position, entry)) = stale else {
                let removed = any.then(|| log.compact());
                drop(log);
                drop(removed);
                return settle();
            };
            let result = entry.result.take();
            (next, any) = (position + 1, true);
            drop(log);
            drop(result);
            settle();
        }
    }
}
