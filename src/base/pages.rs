//! Large arrays on huge pages, where the system has them. Filling an array otherwise spends much
//! of its time in page faults, and a random gather from it in address translation.

/// An array of zeros.
pub(crate) fn zeroed<T: Copy + Default>(length: usize) -> Vec<T> {
    let mut values = vec![T::default(); length];
    advise_huge_pages(&mut values);
    values
}

/// Asks for huge pages under the parts of `values` that have not been written yet.
#[cfg(target_os = "linux")]
pub(crate) fn advise_huge_pages<T>(values: &mut [T]) {
    const HUGE_PAGE: usize = 2 << 20;
    let start = values.as_mut_ptr().cast::<u8>();
    let skipped = start.align_offset(HUGE_PAGE);
    let length = size_of_val(values).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if length > 0 {
        // SAFETY: the range lies inside `values`, and this advice changes none of its contents.
        unsafe { libc::madvise(start.add(skipped).cast(), length, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn advise_huge_pages<T>(_values: &mut [T]) {}

/// Starts to load `value` into the cache.
#[inline]
pub(crate) fn prefetch<T>(value: &T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE, and a prefetch has no visible effect.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(value).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = value;
}
