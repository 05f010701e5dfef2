//! One block of memory for a case's streets and its search, reused by the next case.
//!
//! At full size, faulting in 4 KiB pages would cost more than the search, so on
//! Linux a large block asks for huge pages.
#![allow(unsafe_code)]

use crate::engine::kernel::graph::{Arc, Edge};
use crate::engine::kernel::queue::Label;
use std::alloc::{Layout, alloc_zeroed};
use std::{mem, slice};

const HUGE_PAGE_BYTES: usize = 2 << 20;

/// A smaller block is touched too little to repay clearing a whole huge page.
const LARGE_WORDS: usize = 200_000;

#[derive(Default)]
pub struct Arena {
    block: Vec<u32>,
    /// Where the part that is in use begins: on a huge page's boundary, if large.
    start: usize,
}

impl Arena {
    #[inline]
    pub fn words(&mut self) -> &mut [u32] {
        &mut self.block[self.start..]
    }

    /// Makes room for `words`, keeping the first `keep`. `None` if memory has run out.
    #[inline]
    pub fn reserve(&mut self, words: usize, keep: usize) -> Option<()> {
        if words > self.words().len() {
            let mut larger = Arena::new(words.max(2 * self.words().len()))?;
            larger.words()[..keep].copy_from_slice(&self.words()[..keep]);
            *self = larger;
        }
        Some(())
    }

    #[cold]
    fn new(words: usize) -> Option<Arena> {
        if words < LARGE_WORDS {
            let block = zeroed(words)?;
            return Some(Arena { block, start: 0 });
        }
        let page_words = HUGE_PAGE_BYTES / 4;
        let words = words.checked_next_multiple_of(page_words)?;
        let mut block = zeroed(words.checked_add(page_words)?)?;
        let start = (block.as_ptr() as usize).wrapping_neg() % HUGE_PAGE_BYTES / 4;
        prefer_huge_pages(&mut block[start..start + words]);
        Some(Arena { block, start })
    }
}

/// Like `vec![0; words]`, which leaves pages untouched until used, but fallible.
fn zeroed(words: usize) -> Option<Vec<u32>> {
    let layout = Layout::array::<u32>(words.max(1)).ok()?;
    // SAFETY: the layout is not empty. A block that is not null comes from the global
    // allocator with the layout of this capacity, and zero bytes are valid words.
    unsafe {
        let block = alloc_zeroed(layout).cast::<u32>();
        (!block.is_null()).then(|| Vec::from_raw_parts(block, words, words.max(1)))
    }
}

#[cfg(target_os = "linux")]
fn prefer_huge_pages(block: &mut [u32]) {
    use std::ffi::{c_int, c_void};
    const MADV_HUGEPAGE: c_int = 14;
    unsafe extern "C" {
        fn madvise(address: *mut c_void, length: usize, advice: c_int) -> c_int;
    }
    // SAFETY: the range is ours, and this advice changes neither its contents nor its
    // protection. A refusal only costs speed.
    unsafe { madvise(block.as_mut_ptr().cast(), size_of_val(block), MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn prefer_huge_pages(_block: &mut [u32]) {}

// Cuts the arrays of a search from one block of memory.

/// What can be cut from words.
///
/// # Safety
///
/// The type must be four bytes, a `u32`, or a `#[repr(C)]` struct of nothing but those.
pub unsafe trait Row: Copy {}

// SAFETY: it is the bytes of a word.
unsafe impl Row for [u8; 4] {}
// SAFETY: it is a word.
unsafe impl Row for u32 {}
// SAFETY: `#[repr(C)]`, of four words.
unsafe impl Row for Edge {}
// SAFETY: `#[repr(C)]`, of three words.
unsafe impl Row for Arc {}
// SAFETY: `#[repr(C)]`, of two words.
unsafe impl Row for Label<u32> {}
// SAFETY: `#[repr(C)]`, of a word and an `Arc`.
unsafe impl Row for Junction {}

/// How many arcs an intersection has, and their wrapping sum.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Junction {
    pub degree: u32,
    pub sum: Arc,
}

/// The unused rest of a block. What it hands out holds stale values.
pub struct Words<'a>(pub &'a mut [u32]);

impl<'a> Words<'a> {
    #[inline]
    pub fn take<T: Row>(&mut self, count: usize) -> &'a mut [T] {
        let width = size_of::<T>() / 4;
        let (taken, rest) = mem::take(&mut self.0).split_at_mut(count * width);
        self.0 = rest;
        // SAFETY: a row is `width` words, aligned as they are, and any values make a valid
        // one. `taken` is borrowed uniquely for as long as the result.
        unsafe { slice::from_raw_parts_mut(taken.as_mut_ptr().cast(), taken.len() / width) }
    }

    pub fn take_bytes(&mut self, count: usize) -> &'a mut [u8] {
        &mut self.take::<[u8; 4]>(count.div_ceil(4)).as_flattened_mut()[..count]
    }
}

/// A hint that this row, if there is one, is about to be used.
#[inline]
pub fn prefetch<T>(rows: &[T], index: usize) {
    let _row = rows.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE, and a hint does not access memory.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_row.cast());
    }
}
