//! Cuts the arrays of a search from one block of memory.
#![allow(unsafe_code)]

use crate::engine::kernel::graph::{Arc, Edge};
use crate::engine::kernel::queue::Label;
use std::{mem, slice};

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
