//! A memo table: finding a result, storing one, and forgetting them.

use super::args::{Args, Key};
use super::index::{Address, Spot};
use super::log::{Entry, Log};
use crate::raw::Id;
use crate::raw::shelf::{Litter, Memory, Shelved};
use crate::seed::Seed;
use crate::unchecked::Unchecked;
use crate::{gauge, raw};
use std::cell::RefCell;
use std::ops::Range;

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
        Memo { log: RefCell::new(Log::new()), site }
    }

    /// Finds the result for `args`, or begins their call.
    #[inline(always)]
    pub fn lookup<A: Args<Key = K>>(&self, args: A) -> Lookup<'_, K, R> {
        let log = &mut *self.log.borrow_mut();
        let position = log.entries.len();
        if position >= log.room {
            log.make_room();
        }
        let address = Address::of(&args, &log.seed);
        let spot = log.index.find(address, |i| args.matches(&log.entries[i].key));
        if let Spot::Taken(found) = &spot {
            match &log.entries[**found as usize].result {
                Some(result) => return Lookup::Hit(result.clone()),
                None => self.refuse_cycle(&log.running, &log.entries, **found as usize),
            }
        }
        log.entries.push(Entry { key: args.to_key(), result: None });
        match spot {
            Spot::Taken(found) => *found = position as u32,
            Spot::Vacant(vacancy) => vacancy.fill(position),
        }
        if log.running.is_empty() && log.call != super::outermost_call() {
            (log.call, log.call_start) = (super::outermost_call(), position);
        }
        log.index.prefetch_next(&args, address);
        log.running.push(position);
        gauge::note_entries(1);
        Lookup::Miss(Pending(self))
    }

    /// Panics if the entry at `position` is that of a call which has led to the present one.
    #[cold]
    fn refuse_cycle(&self, running: &[usize], entries: &[Entry<K, R>], position: usize) {
        let seed = Seed::get();
        let hash = |position: usize| Address::of(&entries[position].key, &seed).hash;
        // A destructor that a collection runs within a call is no part of its recursion, so it
        // may repeat that call, once.
        let excused = || {
            Unchecked::is_on() && running.iter().filter(|&&p| hash(p) == hash(position)).count() < 2
        };
        assert!(
            running.binary_search(&position).is_err() || excused(),
            "the memoized function `{}` called itself with the same arguments, and would never end",
            self.site.name
        );
    }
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
        let spent = self.log.borrow_mut().take(Memory::Keep);
        drop(spent);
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

    fn empty_into(&self, litter: &mut Litter, memory: Memory) {
        if let Ok(mut log) = self.log.try_borrow_mut() {
            let any = !log.entries.is_empty();
            let spent = log.take(memory);
            if any {
                litter.push(Box::new(spent));
            }
        }
    }

    fn drop_stale(&self, positions: &mut Range<usize>, settle: &mut dyn FnMut()) {
        // The table is let go around each destructor, which may call this very function.
        while let Ok(mut log) = self.log.try_borrow_mut() {
            let current = log.call == super::outermost_call();
            let start = if current { log.call_start } else { usize::MAX };
            positions.end = positions.end.min(log.entries.len());
            let stale = positions.find(|&position| {
                raw::beat();
                let entry = &log.entries[position];
                entry.result.is_some() && (position < start || !entry.key.exists())
            });
            let Some(position) = stale else { return };
            let result = log.entries[position].result.take();
            drop(log);
            drop(result);
            settle();
        }
    }

    fn for_each_argument(&self, f: &mut dyn FnMut(Id, usize)) {
        let Ok(log) = self.log.try_borrow() else { return };
        for (position, entry) in log.entries.iter().enumerate() {
            raw::beat();
            if entry.result.is_some() {
                entry.key.for_each_uid(&mut |uid| f(uid.0, position));
            }
        }
    }

    fn compact(&self) {
        let spent = self.log.try_borrow_mut().ok().and_then(|mut log| log.compact());
        drop(spent);
    }
}
