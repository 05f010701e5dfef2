//! Working memory that threads borrow in turn.

use std::sync::{Mutex, MutexGuard, PoisonError};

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
