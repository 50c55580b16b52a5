//! Whether the process has one thread, which then needs no locked instruction.
//!
//! glibc keeps a flag for this purpose. Only starting a thread clears it, and a lone thread has to
//! do that itself. So `true` holds until the caller next runs code that is not ours.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicPtr, AtomicU8};

static UNKNOWN: AtomicU8 = AtomicU8::new(0);
static FLAG: AtomicPtr<AtomicU8> = AtomicPtr::new((&raw const UNKNOWN).cast_mut());

const HAS_FLAG: bool = cfg!(all(target_os = "linux", target_env = "gnu", not(hashcons_model)));

/// Errs towards no.
#[inline(always)]
pub(super) fn is_solo() -> bool {
    // SAFETY: it points to a static byte, ours or glibc's.
    HAS_FLAG && unsafe { &*FLAG.load(Relaxed) }.load(Relaxed) != 0
}

/// Looks for the flag. Linking to it would rule out a glibc older than 2.32.
pub(super) fn detect() {
    #[cfg(all(target_os = "linux", target_env = "gnu", not(miri)))]
    {
        // SAFETY: the name is a C string.
        let flag = unsafe { libc::dlsym(libc::RTLD_DEFAULT, c"__libc_single_threaded".as_ptr()) };
        if !flag.is_null() {
            FLAG.store(flag.cast(), Relaxed);
        }
    }
}
