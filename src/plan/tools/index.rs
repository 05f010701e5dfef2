//! A type for each kind of index, and tables that only that kind can index.

use crate::engine::kernel::graph::group_by_tail;
use std::marker::PhantomData;
use std::ops::{Deref, Index, IndexMut};

pub trait Id: Copy {
    fn new(position: usize) -> Self;
    fn position(self) -> usize;
}

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident),+ $(,)?) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);

        impl $crate::plan::tools::index::Id for $name {
            #[inline]
            fn new(position: usize) -> Self {
                $name(position as u32)
            }

            #[inline]
            fn position(self) -> usize {
                self.0 as usize
            }
        }
    )+};
}
pub(crate) use ids;

/// One item for each `I`.
#[derive(Clone)]
pub struct IdVec<I, T>(pub Vec<T>, PhantomData<I>);

impl<I: Id, T> IdVec<I, T> {
    pub fn filled(item: T, count: usize) -> Self
    where
        T: Clone,
    {
        IdVec(vec![item; count], PhantomData)
    }

    pub fn push(&mut self, item: T) -> I {
        self.0.push(item);
        I::new(self.0.len() - 1)
    }

    /// `None` past the last.
    #[inline]
    pub fn find(&self, id: I) -> Option<&T> {
        self.0.get(id.position())
    }

    pub fn entries(&self) -> impl Iterator<Item = (I, &T)> + Clone {
        self.0.iter().enumerate().map(|(position, item)| (I::new(position), item))
    }
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        IdVec(Vec::new(), PhantomData)
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        IdVec(items.into_iter().collect(), PhantomData)
    }
}

impl<I, T> Deref for IdVec<I, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.0[id.position()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.position()]
    }
}

/// A list for each `I`, all in one array. An `I` past the last has an empty one.
pub struct Lists<I, T> {
    first: Vec<u32>,
    items: Vec<T>,
    kind: PhantomData<I>,
}

impl<I, T> Default for Lists<I, T> {
    fn default() -> Self {
        Lists { first: Vec::new(), items: Vec::new(), kind: PhantomData }
    }
}

impl<I: Id, T: Copy + Default> Lists<I, T> {
    pub fn new(count: usize, pairs: impl Iterator<Item = (I, T)> + Clone) -> Self {
        let (mut first, mut items) = (vec![0; count + 1], vec![T::default(); pairs.clone().count()]);
        group_by_tail(pairs.map(|(id, item)| (id.position() as u32, item)), &mut first, &mut items);
        Lists { first, items, kind: PhantomData }
    }

    pub fn are_all_empty(&self) -> bool {
        self.items.is_empty()
    }

    #[inline]
    pub fn of(&self, id: I) -> &[T] {
        match self.first.get(id.position()..id.position() + 2) {
            Some(&[start, end]) => &self.items[start as usize..end as usize],
            _ => &[],
        }
    }
}

// A table that is cleared in step with how much of it was written, not with its size.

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
    /// Leaves `count` items or more, all blank.
    pub fn reset(&mut self, count: usize) {
        self.clear();
        self.items.0.resize_with(count.max(self.items.len()), T::default);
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
    crate::plan::tools::index::ids!(Seat);
    let mut table = Sparse::<Seat, Option<char>>::default();
    table.reset(5);
    for (seat, letter) in [(3, 'a'), (1, 'b'), (3, 'c')] {
        *table.write(Seat(seat)) = Some(letter);
    }
    assert_eq!((table.ids(), table[Seat(3)]), (&[Seat(3), Seat(1)][..], Some('c')));
    table.reset(7);
    assert!(table.ids().is_empty() && (0..7).all(|seat| table[Seat(seat)].is_none()));
}
