//! Stretches in which limits are not checked, because unwinding would cut a destructor short.

use crate::raw::{self, Panic, thread};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// Lasts until it is dropped.
pub(crate) struct Unchecked(bool);

impl Unchecked {
    #[inline]
    pub(crate) fn begin() -> Unchecked {
        Unchecked(thread::with(|thread| thread.unchecked.replace(true)))
    }

    pub(crate) fn is_on() -> bool {
        thread::with(|thread| thread.unchecked.get())
    }
}

impl Drop for Unchecked {
    #[inline]
    fn drop(&mut self) {
        thread::with(|thread| thread.unchecked.set(self.0));
    }
}

/// Drops a value of a user's.
#[inline]
pub(crate) fn clear<T>(value: &mut Option<T>) {
    if std::mem::needs_drop::<T>() {
        let _unchecked = Unchecked::begin();
        *value = None;
    }
}

/// Empties `values`. If destructors panic, the first panic goes on once all have run: a second
/// one during the unwinding would abort the process.
pub(crate) fn discard_each<T>(values: &mut Vec<T>) {
    if !std::mem::needs_drop::<T>() {
        return values.clear();
    }
    let _unchecked = Unchecked::begin();
    let (mut rest, mut first) = (values.drain(..), None);
    let mut drop_rest = || rest.by_ref().for_each(|_| raw::beat());
    while let Err(panic) = catch_unwind(AssertUnwindSafe(&mut drop_rest)) {
        raw::keep_first(&mut first, panic);
    }
    resume(first);
}

/// Goes on with a panic that was put off, unless the thread is unwinding already.
pub(crate) fn resume(panic: Option<Panic>) {
    match panic {
        Some(panic) if std::thread::panicking() => raw::dismiss(panic),
        Some(panic) => resume_unwind(panic),
        None => {}
    }
}
