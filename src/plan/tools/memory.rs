//! A failed allocation aborts, so whatever a file can make large asks first.
//!
//! Asking fails only where the system bounds the address space, as under `ulimit -v`. Elsewhere
//! it grants what it does not have, and ends the process once that is used.

use std::collections::TryReserveError;
use std::sync::{Mutex, MutexGuard, PoisonError};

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

// Working memory that threads borrow in turn.

/// It grows to as many items as have been in use at once.
#[derive(Default)]
pub struct Pool<T>(Mutex<Vec<T>>);

impl<T: Default> Pool<T> {
    /// `work` gets an item as its last user left it. If `work` panics, the item is dropped.
    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        let mut item = self.idle().pop().unwrap_or_default();
        let result = work(&mut item);
        self.idle().push(item);
        result
    }

    fn idle(&self) -> MutexGuard<'_, Vec<T>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
#[test]
fn an_item_is_lent_again_but_never_twice_at_once() {
    let pool = Pool::<Vec<u8>>::default();
    pool.with(|first| {
        first.push(1);
        pool.with(|second| assert!(second.is_empty()));
    });
    pool.with(|again| assert_eq!(again, &[1]));
}
