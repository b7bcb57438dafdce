//! Makes running out of memory a refusal, where Rust would abort.
//!
//! A command ends with exit status 3. The daemon gives up the job that asked: it cancels the job and frees a
//! reserve, which mostly lets the job return by itself. If the allocation still fails it can neither return nor
//! unwind, so its thread sleeps for ever and the request is answered without it.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::{Cell, OnceCell};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicPtr, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

/// It is never written, so it takes only address space.
const RESERVE_LAYOUT: Layout = Layout::new::<[u8; 32 << 20]>();

static RESERVE: AtomicPtr<u8> = AtomicPtr::new(null_mut());

/// A failed allocation is tried again so often, while cancelled work gives back what it holds.
const RETRIES: usize = 10;
const PAUSE: Duration = Duration::from_millis(20);

/// How a command ends.
static EXIT: OnceLock<fn() -> !> = OnceLock::new();

/// The owner of some threads. Its methods are called inside the allocator, and must not panic.
pub(crate) trait Watcher: Send + Sync {
    /// An allocation of one of them has failed.
    fn exhausted(&self);
    /// That thread will never go on.
    fn abandoned(&self);
}

thread_local! {
    static WATCHER: OnceCell<Arc<dyn Watcher>> = const { OnceCell::new() };
    /// Whether the caller of the allocator deals with a failure itself.
    static IS_PREPARED: Cell<bool> = const { Cell::new(false) };
}

/// From now on a failed allocation ends the program by `exit`, which is called inside the allocator.
pub(crate) fn exit_when_exhausted(exit: fn() -> !) {
    EXIT.get_or_init(|| exit);
}

/// Tells `watcher` of this thread's failed allocations.
pub(crate) fn watch_thread(watcher: Arc<dyn Watcher>) {
    WATCHER.with(|own| drop(own.set(watcher)));
}

/// Runs `work`, whose allocations may fail.
pub(crate) fn prepared<T>(work: impl FnOnce() -> T) -> T {
    let before = IS_PREPARED.replace(true);
    let outcome = work();
    IS_PREPARED.set(before);
    outcome
}

fn swap_reserve(block: *mut u8) {
    let former = RESERVE.swap(block, Ordering::AcqRel);
    if !former.is_null() {
        // SAFETY: it came from `System` with this layout, and the swap gave it to this caller alone.
        unsafe { System.dealloc(former, RESERVE_LAYOUT) };
    }
}

/// Sets memory aside for the way out, unless that is done or there is none.
pub(crate) fn keep_reserve() {
    if RESERVE.load(Ordering::Acquire).is_null() {
        // SAFETY: the layout is not empty.
        swap_reserve(unsafe { System.alloc(RESERVE_LAYOUT) });
    }
}

pub(crate) fn release_reserve() {
    swap_reserve(null_mut());
}

/// What to return after `attempt` has failed once. A thread that is given up first calls `last_act`.
#[cold]
fn recover(attempt: impl Fn() -> *mut u8, last_act: impl FnOnce()) -> *mut u8 {
    if IS_PREPARED.get() {
        return null_mut();
    }
    prepared(|| {
        release_reserve();
        if let Some(exit) = EXIT.get() {
            exit();
        }
        let watcher = WATCHER.try_with(|own| own.get().cloned()).ok().flatten();
        watcher.iter().for_each(|watcher| watcher.exhausted());
        for _ in 0..RETRIES {
            match attempt() {
                block if block.is_null() => std::thread::sleep(PAUSE),
                block => return block,
            }
        }
        let Some(watcher) = watcher else {
            return null_mut();
        };
        last_act();
        watcher.abandoned();
        loop {
            std::thread::sleep(Duration::MAX);
        }
    })
}

#[inline]
fn checked(attempt: impl Fn() -> *mut u8, last_act: impl FnOnce()) -> *mut u8 {
    match attempt() {
        block if block.is_null() => recover(attempt, last_act),
        block => block,
    }
}

/// The system's allocator, watched for failure.
pub struct Allocator;

// SAFETY: every call goes to `System` with the caller's arguments, and returns what that returned, or never.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(|| unsafe { System.alloc(layout) }, || ())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(|| unsafe { System.alloc_zeroed(layout) }, || ())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // The caller has handed the block over, and will never learn that it was not moved.
        let free = || unsafe { System.dealloc(block, layout) };
        checked(|| unsafe { System.realloc(block, layout, size) }, free)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
