//! The allocator, and how much it may hand out when the user sets no limit.

use finowl_model::budget::{Metered, Undecided};
use libmimalloc_sys as mi;
use std::alloc::{GlobalAlloc, Layout};
use std::ffi::c_void;
use std::io::Write;

#[global_allocator]
static ALLOCATOR: Metered<OrUnknown> = Metered(OrUnknown);

/// Ends the process as undecided when the system refuses memory, where Rust would abort.
struct OrUnknown;

/// Every block of mimalloc is aligned to a word, and its calls for more take twice as long.
#[inline]
fn is_plain(layout: Layout) -> bool {
    layout.align() <= size_of::<usize>()
}

#[inline]
fn granted(pointer: *mut c_void) -> *mut u8 {
    if pointer.is_null() { refused() } else { pointer.cast() }
}

#[cold]
fn refused() -> ! {
    crate::output::give_up();
    _ = writeln!(std::io::stderr(), "undecided: {}", Undecided::OutOfMemory);
    std::process::exit(crate::Status::Undecided as i32)
}

/// Skips the handlers of `exit`, in which the allocator gives back its pages one by one. All output
/// has been flushed by whatever wrote it.
#[cfg(unix)]
pub fn exit_at_once(status: crate::Status) -> ! {
    // SAFETY: this is the signature in POSIX, and the function has no precondition.
    #[allow(unsafe_code, reason = "the allocator has no other way to skip its tear-down")]
    unsafe extern "C" {
        safe fn _exit(status: std::ffi::c_int) -> !;
    }
    _exit(status as i32)
}

#[cfg(not(unix))]
pub fn exit_at_once(status: crate::Status) -> ! {
    std::process::exit(status as i32)
}

// SAFETY: mimalloc gets each size and alignment as asked, and `refused` does not unwind.
#[allow(unsafe_code, reason = "an allocator")]
unsafe impl GlobalAlloc for OrUnknown {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(match is_plain(layout) {
            true => unsafe { mi::mi_malloc(layout.size()) },
            false => unsafe { mi::mi_malloc_aligned(layout.size(), layout.align()) },
        })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { mi::mi_zalloc_aligned(layout.size(), layout.align()) })
    }

    #[inline]
    unsafe fn dealloc(&self, pointer: *mut u8, _: Layout) {
        unsafe { mi::mi_free(pointer.cast()) }
    }

    #[inline]
    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(match is_plain(layout) {
            true => unsafe { mi::mi_realloc(pointer.cast(), size) },
            false => unsafe { mi::mi_realloc_aligned(pointer.cast(), size, layout.align()) },
        })
    }
}

/// Three quarters of the machine's memory or of the container's, where Linux tells them. Linux
/// kills a process that overdraws; it does not refuse the allocation.
pub fn default_limit() -> Option<usize> {
    let number = |path: &str, word: usize| -> Option<usize> {
        std::fs::read_to_string(path).ok()?.split_whitespace().nth(word)?.parse().ok()
    };
    let machine = number("/proc/meminfo", 1).map(|kibibytes| kibibytes.saturating_mul(1024));
    let container = number("/sys/fs/cgroup/memory.max", 0);
    machine.into_iter().chain(container).min().map(|bytes| bytes / 4 * 3)
}
