//! A failed allocation aborts, so whatever a file can make large asks first.
//!
//! Asking fails only where the system bounds the address space, as under `ulimit -v`. Elsewhere
//! it grants what it does not have, and ends the process once that is used.

use std::collections::TryReserveError;

/// Left over for the small allocations that do not ask.
const HEADROOM: usize = 16 << 20;

#[derive(Debug)]
pub struct OutOfMemory;

impl From<TryReserveError> for OutOfMemory {
    fn from(_: TryReserveError) -> OutOfMemory {
        OutOfMemory
    }
}

#[inline]
pub fn make_room<T>(items: &mut Vec<T>, more: usize) -> Result<(), OutOfMemory> {
    if items.capacity() - items.len() >= more { Ok(()) } else { grow(items, more) }
}

#[inline]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), OutOfMemory> {
    make_room(items, 1).map(|()| items.push(item))
}

#[cold]
fn grow<T>(items: &mut Vec<T>, more: usize) -> Result<(), OutOfMemory> {
    items.try_reserve(more)?;
    if items.capacity() * size_of::<T>() > 1 << 20 { expect_to_use(0) } else { Ok(()) }
}

/// Fails unless this many more bytes can be had.
pub fn expect_to_use(bytes: usize) -> Result<(), OutOfMemory> {
    // Asking for this much at the least keeps the allocator from holding on to the block.
    let mut probe = Vec::<u8>::new();
    let reserved = probe.try_reserve_exact(bytes.saturating_add(HEADROOM).max(40 << 20));
    std::hint::black_box(probe);
    Ok(reserved?)
}
