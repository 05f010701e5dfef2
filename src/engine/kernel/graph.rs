//! What the search needs of a city, and the plain way to provide it.

use super::crossing::RideBan;
#[cfg(has_avx512)]
use super::queue::{Label, Queue};
use std::hint::black_box;

/// A two-way street. Its layout is fixed, so that it can be cut from a block of words.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Edge {
    pub from: u32,
    pub to: u32,
    pub ride: u32,
    pub walk: u32,
}

/// One direction of a street.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Arc {
    pub head: u32,
    pub ride: u32,
    pub walk: u32,
}

/// Intersections, numbered from 0, and the ways out of each.
pub trait Graph<B: RideBan> {
    /// The work of leaving every intersection once.
    fn size(&self) -> usize;

    /// A hint that these intersections are about to be left.
    fn fetch(&self, _group: &[u32]) {}

    /// Calls `reach(head, arrival)` for each way out of `at`. Returns the work done.
    fn leave(&self, at: u32, ready: B::Time, ban: &B, reach: impl FnMut(u32, B::Time)) -> usize;

    /// May leave some of `batch` in a quicker way, and returns the rest. Adds to `repeated` the
    /// work on those that had been left before, whose `left` was other than `not_left`.
    #[cfg(has_avx512)]
    fn leave_together<'b>(
        &self,
        batch: &'b [u32],
        _labels: &mut [Label<B::Time>],
        _not_left: B::Time,
        _ban: &B,
        _queue: &mut impl Queue<B::Time>,
        _repeated: &mut usize,
    ) -> &'b [u32] {
        batch
    }
}

/// The arcs out of `at` are `arcs[first_out[at]..first_out[at + 1]]`.
#[derive(Clone, Copy)]
pub struct Adjacency<'a> {
    pub first_out: &'a [u32],
    pub arcs: &'a [Arc],
}

impl<'a> Adjacency<'a> {
    #[inline]
    pub fn out_of(&self, at: u32) -> &'a [Arc] {
        let at = at as usize;
        &self.arcs[self.first_out[at] as usize..self.first_out[at + 1] as usize]
    }
}

impl<B: RideBan> Graph<B> for Adjacency<'_> {
    fn size(&self) -> usize {
        self.arcs.len()
    }

    /// Reading ahead in a loop with nothing to mispredict overlaps the cache misses.
    #[inline]
    fn fetch(&self, group: &[u32]) {
        let ends = |&at: &u32| match self.out_of(at) {
            [] => 0,
            arcs => arcs[0].head ^ arcs[arcs.len() - 1].walk,
        };
        black_box(group.iter().map(ends).fold(0, |all, one| all ^ one));
    }

    #[inline]
    fn leave(&self, at: u32, ready: B::Time, ban: &B, mut reach: impl FnMut(u32, B::Time)) -> usize {
        let arcs = self.out_of(at);
        for &Arc { head, ride, walk } in arcs {
            reach(head, ban.cross(ready, ride, walk));
        }
        arcs.len()
    }
}

/// Each street in both directions, as `(tail, arc)`.
#[inline]
pub fn both_ways(streets: &[Edge]) -> impl Iterator<Item = (u32, Arc)> + Clone + '_ {
    streets.iter().flat_map(|&Edge { from, to, ride, walk }| {
        [(from, Arc { head: to, ride, walk }), (to, Arc { head: from, ride, walk })]
    })
}

/// Counting-sorts `(tail, item)` pairs into `sorted`, and fills in `first_out`,
/// which has one entry more than there are intersections.
pub fn group_by_tail<T>(
    items: impl Iterator<Item = (u32, T)> + Clone,
    first_out: &mut [u32],
    sorted: &mut [T],
) {
    find_group_ends(items.clone().map(|item| item.0), first_out);
    items.for_each(|(tail, item)| {
        let slot = &mut first_out[tail as usize];
        *slot -= 1;
        sorted[*slot as usize] = item;
    });
}

/// Sets each entry to the place just past its tail's group.
#[inline]
pub fn find_group_ends(tails: impl Iterator<Item = u32>, ends: &mut [u32]) {
    ends.fill(0);
    tails.for_each(|tail| ends[tail as usize] += 1);
    let mut total = 0;
    for count in ends.iter_mut() {
        total += *count;
        *count = total;
    }
}
