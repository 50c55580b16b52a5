//! Stretches in which limits are not checked, because unwinding would cut a destructor short.

use crate::sync::thread_local;
use std::cell::Cell;

thread_local! {
    static UNCHECKED: Cell<bool> = const { Cell::new(false) };
}

/// Lasts until it is dropped.
pub(crate) struct Unchecked(bool);

impl Unchecked {
    #[inline]
    pub(crate) fn begin() -> Unchecked {
        Unchecked(UNCHECKED.with(|flag| flag.replace(true)))
    }

    pub(crate) fn is_on() -> bool {
        UNCHECKED.with(Cell::get)
    }
}

impl Drop for Unchecked {
    #[inline]
    fn drop(&mut self) {
        UNCHECKED.with(|flag| flag.set(self.0));
    }
}

/// Drops a value of a user's.
#[inline]
pub(crate) fn discard<T>(value: T) {
    if std::mem::needs_drop::<T>() {
        let _unchecked = Unchecked::begin();
        drop(value);
    }
}
