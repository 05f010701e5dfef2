//! Keeps a server's memory level while its files are read again and again.
//!
//! Once glibc has seen a large block freed, it keeps blocks of that size in each thread's own heap, and seldom
//! gives those back. With a fixed threshold, they go straight back to the system. It changes no result:
//! `plan` runs without it, and the tests hold the server's answers to that command's.

/// To be called before any thread is started.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
pub fn return_large_blocks() {
    use std::ffi::c_int;
    const M_MMAP_THRESHOLD: c_int = -3;
    unsafe extern "C" {
        fn mallopt(parameter: c_int, value: c_int) -> c_int;
    }
    // SAFETY: this is the declaration in glibc's `malloc.h`. It takes no pointer, and no other thread is allocating.
    unsafe { mallopt(M_MMAP_THRESHOLD, 128 << 10) };
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn return_large_blocks() {}
