//! What any program without `std` has to supply: an entry point, an allocator and a panic handler.

use alloc::format;
use core::alloc::{GlobalAlloc, Layout};
use core::ffi::{c_int, c_void};

unsafe extern "C" {
    fn aligned_alloc(align: usize, size: usize) -> *mut c_void;
    fn free(memory: *mut c_void);
    fn write(file: c_int, bytes: *const c_void, length: usize) -> isize;
    safe fn abort() -> !;
}

struct Heap;

#[global_allocator]
static HEAP: Heap = Heap;

// SAFETY: C's allocator gives distinct blocks of the size and alignment asked for, or null.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let align = layout.align().max(size_of::<usize>());
        unsafe { aligned_alloc(align, layout.size().next_multiple_of(align)).cast() }
    }

    unsafe fn dealloc(&self, memory: *mut u8, _: Layout) {
        unsafe { free(memory.cast()) }
    }
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    let message = format!("{info}\n");
    // SAFETY: the pointer and the length are those of one string.
    unsafe { write(2, message.as_ptr().cast(), message.len()) };
    abort()
}

/// The host's `alloc` comes compiled for unwinding, and names this. Nothing here unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    crate::check();
    0
}

/// Newton's method.
pub fn root(x: f64) -> f64 {
    (0..20).fold(x, |guess, _| (guess + x / guess) / 2.0)
}
