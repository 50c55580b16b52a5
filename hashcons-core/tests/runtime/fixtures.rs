//! The types and probes that the tests share.

use hashcons_core::{HashCons, Hc, collect, stats};
use std::hash::{Hash, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, mpsc};
use std::thread;

/// No variant is without fields, so every node can be collected.
#[derive(PartialEq, Eq, Hash, HashCons)]
pub enum Term {
    Leaf(usize),
    Wrap(Hc<Term>),
    Pair(Hc<Term>, Hc<Term>),
}

/// A term of `depth + 1` nodes.
pub fn chain(depth: usize) -> Hc<Term> {
    (0..depth).fold(Term::leaf(0), |term, _| Term::wrap(term))
}

/// A term of `times + 1` nodes that unfolds to `2^times` leaves.
pub fn doubled(times: usize) -> Hc<Term> {
    (0..times).fold(Term::leaf(0), |term, _| Term::pair(&term, &term))
}

pub fn leaves(keys: std::ops::Range<usize>) -> Vec<Hc<Term>> {
    keys.map(Term::leaf).collect()
}

/// Makes and drops enough nodes to bring on several collections.
pub fn churn() {
    (0..500_000).for_each(|i| drop(Term::leaf(usize::MAX - i)));
}

/// The nodes of `T` that survive one collection.
pub fn live<T: HashCons>() -> usize {
    collect();
    stats::<T>().nodes
}

pub struct Counter(AtomicUsize);

impl Counter {
    pub const fn new() -> Counter {
        Counter(AtomicUsize::new(0))
    }

    /// Returns the count before.
    pub fn bump(&self) -> usize {
        self.0.fetch_add(1, SeqCst)
    }

    pub fn get(&self) -> usize {
        self.0.load(SeqCst)
    }

    /// A value to memoize. It counts the drop of its last clone.
    pub fn witness(&'static self) -> Arc<OnDrop> {
        Arc::new(OnDrop::new(|| _ = self.bump()))
    }
}

/// A destructor as a field. All are equal.
pub struct OnDrop(Mutex<Option<Box<dyn FnOnce() + Send>>>);

impl OnDrop {
    pub fn new(action: impl FnOnce() + Send + 'static) -> OnDrop {
        OnDrop(Mutex::new(Some(Box::new(action))))
    }
}

impl Drop for OnDrop {
    fn drop(&mut self) {
        self.0.get_mut().unwrap().take().expect("a destructor ran twice")();
    }
}

impl PartialEq for OnDrop {
    fn eq(&self, _: &OnDrop) -> bool {
        true
    }
}

impl Eq for OnDrop {}

impl Hash for OnDrop {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// A payload with a destructor.
#[derive(PartialEq, Eq, Hash, HashCons)]
pub struct Guard(pub usize, OnDrop);

pub fn guard(key: usize, on_drop: impl FnOnce() + Send + 'static) -> Hc<Guard> {
    Guard::new(key, OnDrop::new(on_drop))
}

/// The message with which `code` panics.
#[track_caller]
pub fn panic_of<R>(code: impl FnOnce() -> R) -> String {
    let Err(panic) = catch_unwind(AssertUnwindSafe(code)) else { panic!("nothing panicked") };
    match panic.downcast::<String>() {
        Ok(message) => *message,
        Err(panic) => (*panic.downcast::<&str>().unwrap()).to_owned(),
    }
}

/// Runs `work` on a new thread, to the end of that thread's thread-local destructors.
pub fn elsewhere<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    let work: Box<dyn FnOnce() -> R + Send> = Box::new(work);
    thread::scope(|scope| scope.spawn(work).join().unwrap())
}

/// Runs `work` on a new thread, and `meanwhile` on this one while `work` is within the function
/// that it is given.
pub fn while_paused(work: impl FnOnce(fn()) + Send, meanwhile: impl FnOnce()) {
    type Ends = (mpsc::Sender<()>, mpsc::Receiver<()>);
    thread_local!(static ENDS: std::cell::Cell<Option<Ends>> = const { std::cell::Cell::new(None) });
    fn pause() {
        let (paused, resumed) = ENDS.take().expect("the worker pauses once");
        paused.send(()).unwrap();
        _ = resumed.recv();
    }
    thread::scope(|scope| {
        let ((paused, has_paused), (resume, resumed)) = (mpsc::channel(), mpsc::channel());
        let worker = scope.spawn(|| {
            ENDS.set(Some((paused, resumed)));
            work(pause);
        });
        has_paused.recv().unwrap();
        meanwhile();
        drop(resume);
        worker.join().unwrap();
    });
}

/// Makes `work` part of one outermost call.
pub fn in_one_call(work: impl FnOnce()) {
    #[derive(PartialEq, Eq, Hash, HashCons)]
    struct Root;
    fn call(work: &dyn Fn()) {
        Root::memo_fix(|_, _| work())(&Root::new());
    }
    let work = std::cell::Cell::new(Some(work));
    call(&|| work.take().unwrap()());
}
