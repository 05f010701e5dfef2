//! Cuts the arrays of a search from one block of memory.

use std::mem;

/// The unused rest of a block. What it hands out holds stale values.
pub struct Words<'a>(pub &'a mut [u32]);

impl<'a> Words<'a> {
    #[inline]
    pub fn take(&mut self, count: usize) -> &'a mut [u32] {
        let (taken, rest) = mem::take(&mut self.0).split_at_mut(count);
        self.0 = rest;
        taken
    }

    #[inline]
    pub fn take_rows<const WIDTH: usize>(&mut self, count: usize) -> &'a mut [[u32; WIDTH]] {
        self.take(count * WIDTH).as_chunks_mut().0
    }
}
