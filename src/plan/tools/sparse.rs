//! A table that is cleared in step with how much of it was written, not with its size.

use super::index::{Id, IdVec};
use std::ops::Index;

/// One item for each `I`. An item is blank, which is its type's default, until it is written.
pub struct Sparse<I, T> {
    items: IdVec<I, T>,
    written: Vec<I>,
}

impl<I, T> Default for Sparse<I, T> {
    fn default() -> Self {
        Sparse { items: IdVec::default(), written: Vec::new() }
    }
}

impl<I: Id, T: Default + PartialEq> Sparse<I, T> {
    /// Leaves `count` items, all blank.
    pub fn reset(&mut self, count: usize) {
        self.clear();
        self.items.0.resize_with(count, T::default);
    }

    pub fn clear(&mut self) {
        for id in self.written.drain(..) {
            self.items[id] = T::default();
        }
    }

    /// An item that is left blank may be listed twice.
    #[inline]
    pub fn write(&mut self, id: I) -> &mut T {
        if self.items[id] == T::default() {
            self.written.push(id);
        }
        &mut self.items[id]
    }

    /// Those that are not blank, in the order in which they were first written.
    pub fn ids(&self) -> &[I] {
        &self.written
    }
}

impl<I: Id, T> Index<I> for Sparse<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.items[id]
    }
}

#[cfg(test)]
#[test]
fn what_is_written_is_listed_once_and_then_cleared() {
    super::index::ids!(Seat);
    let mut table = Sparse::<Seat, Option<char>>::default();
    table.reset(5);
    for (seat, letter) in [(3, 'a'), (1, 'b'), (3, 'c')] {
        *table.write(Seat(seat)) = Some(letter);
    }
    assert_eq!((table.ids(), table[Seat(3)]), (&[Seat(3), Seat(1)][..], Some('c')));
    table.reset(7);
    assert!(table.ids().is_empty() && (0..7).all(|seat| table[Seat(seat)].is_none()));
}
