//! Memory from the operating system. Everything but [`map`] is advice, and does nothing on a
//! system that has no way to take it.

use std::alloc::{Layout, handle_alloc_error};
use std::ptr::NonNull;

/// The size of a huge page where there are any.
pub(super) const HUGE: usize = 2 << 20;

/// Zeroed memory that is never unmapped.
pub(super) fn map(layout: Layout) -> NonNull<u8> {
    let Some(base) = NonNull::new(zeroed(layout)) else { handle_alloc_error(layout) };
    // Ids are turned back into pointers.
    base.expose_provenance();
    base
}

#[cfg(all(unix, not(miri)))]
fn zeroed(layout: Layout) -> *mut u8 {
    let huge = cfg!(target_os = "linux") && layout.size() >= HUGE;
    let align = layout.align().max(if huge { HUGE } else { 1 });
    let slack = if align > page_size() { align } else { 0 };
    let length = layout.size() + slack;
    let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON);
    // SAFETY: an anonymous mapping at an address of the system's choice aliases nothing.
    let base = unsafe { libc::mmap(std::ptr::null_mut(), length, access, kind, -1, 0) };
    if base == libc::MAP_FAILED {
        return std::ptr::null_mut();
    }
    let base = base.cast::<u8>().map_addr(|address| address.next_multiple_of(align));
    advise_huge(base, layout.size());
    base
}

#[cfg(not(all(unix, not(miri))))]
fn zeroed(layout: Layout) -> *mut u8 {
    assert!(layout.size() > 0);
    // SAFETY: the size is not zero.
    unsafe { std::alloc::alloc_zeroed(layout) }
}

#[cfg(all(unix, not(miri)))]
fn page_size() -> usize {
    // SAFETY: `sysconf` has no precondition.
    usize::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) }).expect("pages have a size")
}

/// Lets the system take back the whole pages within a range. Afterwards each of their bytes
/// reads either as before or as zero.
///
/// # Safety
///
/// The range comes from [`map`], and nobody writes to it or needs its non-zero bytes.
#[cfg_attr(not(all(unix, not(miri))), expect(unused_variables))]
pub(super) unsafe fn release(base: NonNull<u8>, length: usize) {
    #[cfg(all(unix, not(miri)))]
    {
        let page = page_size();
        let start = base.as_ptr().map_addr(|address| address.next_multiple_of(page));
        let end = (base.addr().get() + length) / page * page;
        // On Apple's systems `MADV_DONTNEED` only lowers the pages' priority.
        #[cfg(target_vendor = "apple")]
        let advice = libc::MADV_FREE;
        #[cfg(not(target_vendor = "apple"))]
        let advice = libc::MADV_DONTNEED;
        if start.addr() < end {
            // SAFETY: the pages lie within the caller's range.
            unsafe { libc::madvise(start.cast(), end - start.addr(), advice) };
        }
    }
}

/// Asks for huge pages under a large buffer: they save page faults and address translations.
pub(crate) fn prefer_huge_pages<T>(buffer: &Vec<T>) {
    advise_huge(buffer.as_ptr().cast(), buffer.capacity() * size_of::<T>());
}

#[cfg_attr(not(all(target_os = "linux", not(miri))), expect(unused_variables))]
fn advise_huge(base: *const u8, length: usize) {
    #[cfg(all(target_os = "linux", not(miri)))]
    if length >= HUGE {
        // Rounding outwards keeps an allocator's mapping in one piece, so it can still be resized.
        let start = base.map_addr(|address| address / page_size() * page_size());
        let length = base.addr() + length - start.addr();
        // SAFETY: this advice changes neither the contents nor the validity of any memory.
        unsafe { libc::madvise(start.cast_mut().cast(), length, libc::MADV_HUGEPAGE) };
    }
}

/// Has the processor start loading an address, which need not be valid.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub(crate) fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, and every x86-64 processor has the instruction.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
}

/// Has the C allocator return its free memory, which glibc otherwise keeps.
pub(crate) fn trim_heap() {
    #[cfg(all(target_os = "linux", target_env = "gnu", not(miri)))]
    // SAFETY: `malloc_trim` has no precondition.
    unsafe {
        libc::malloc_trim(0)
    };
}

/// Tells AddressSanitizer whether the bytes of `*value` may be used.
#[inline]
#[cfg_attr(not(hashcons_asan), expect(unused_variables))]
pub(super) fn set_usable<T>(value: *const T, usable: bool) {
    #[cfg(hashcons_asan)]
    {
        unsafe extern "C" {
            safe fn __asan_poison_memory_region(start: *const u8, length: usize);
            safe fn __asan_unpoison_memory_region(start: *const u8, length: usize);
        }
        if usable {
            __asan_unpoison_memory_region(value.cast(), size_of::<T>());
        } else {
            __asan_poison_memory_region(value.cast(), size_of::<T>());
        }
    }
}
