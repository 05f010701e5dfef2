//! A queue of things by their times, for searches on which time only goes forwards.
//!
//! One heap of everything spends most of a search on mispredicted branches. So entries wait unsorted, in a
//! bucket for about each second, and only the earliest bucket is a heap.

use super::clock::Moment;
use crate::plan::tools::Id;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::marker::PhantomData;

const BUCKET_MILLISECONDS: u64 = 1024;

/// The time since the queue's start in the high half and the id in the low one, so that one comparison orders two.
type Entry = u64;

#[derive(Default)]
pub struct TimeQueue<I> {
    start: Moment,
    /// The entries of this bucket and all before it are in the heap.
    open_bucket: usize,
    heap: BinaryHeap<Reverse<Entry>>,
    /// The later buckets are linked lists. Each entry comes with the place of the next.
    waiting: Vec<(Entry, Option<u32>)>,
    first_waiting: Vec<Option<u32>>,
    /// A bit for each bucket that has any, to skip the others by.
    is_filled: Vec<u64>,
    /// No later bucket has any.
    last_bucket: usize,
    kind: PhantomData<I>,
}

impl<I: Id> TimeQueue<I> {
    /// Empties it. Its times will be from `start` to a few days later.
    pub fn reset(&mut self, start: Moment) {
        while let Some(bucket) = self.next_filled_bucket() {
            self.first_waiting[bucket] = None;
        }
        (self.start, self.open_bucket, self.last_bucket) = (start, 0, 0);
        self.heap.clear();
        self.waiting.clear();
    }

    #[inline(always)]
    pub fn push(&mut self, time: Moment, id: I) {
        let elapsed = (time - self.start) as u64;
        let entry = elapsed << 32 | id.position() as u64;
        let bucket = (elapsed / BUCKET_MILLISECONDS) as usize;
        if bucket <= self.open_bucket {
            return self.heap.push(Reverse(entry));
        }
        if bucket >= self.first_waiting.len() {
            self.make_room_for(bucket);
        }
        let next = self.first_waiting[bucket].replace(self.waiting.len() as u32);
        self.waiting.push((entry, next));
        self.is_filled[bucket / 64] |= 1 << (bucket % 64);
        self.last_bucket = self.last_bucket.max(bucket);
    }

    /// The earliest, and among equals the least.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<(Moment, I)> {
        if self.heap.is_empty() {
            let bucket = self.next_filled_bucket()?;
            let mut next = self.first_waiting[bucket].take();
            while let Some(place) = next {
                let entry;
                (entry, next) = self.waiting[place as usize];
                self.heap.push(Reverse(entry));
            }
        }
        let Reverse(entry) = self.heap.pop()?;
        Some((self.start + (entry >> 32) as Moment, I::new(entry as u32 as usize)))
    }

    #[cold]
    fn make_room_for(&mut self, bucket: usize) {
        self.is_filled.resize(bucket / 64 + 1, 0);
        self.first_waiting.resize(64 * self.is_filled.len(), None);
    }

    /// Opens it, and clears its bit.
    #[inline]
    fn next_filled_bucket(&mut self) -> Option<usize> {
        let first = self.open_bucket / 64;
        let word =
            first + self.is_filled.get(first..=self.last_bucket / 64)?.iter().position(|&bits| bits != 0)?;
        let bit = self.is_filled[word].trailing_zeros() as usize;
        self.is_filled[word] &= !(1 << bit);
        self.open_bucket = 64 * word + bit;
        Some(self.open_bucket)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    crate::plan::tools::index::ids!(Thing);

    proptest! {
        #![proptest_config(crate::seeded::seeded(256))]

        /// Each search leaves the queue half full. A step pushes so much later than the last pop, or else pops.
        #[test]
        fn it_pops_what_a_sorted_list_would(
            searches in prop::collection::vec(
                prop::collection::vec(prop::option::weighted(0.6, (prop_oneof![0..3000i64, 0..500_000i64], 0..4u32)), 0..80),
                3,
            ),
        ) {
            let mut queue = TimeQueue::default();
            for steps in searches {
                let (mut now, mut sorted) = (-7000, Vec::new());
                queue.reset(now);
                for step in steps {
                    if let Some((later, thing)) = step {
                        queue.push(now + later, Thing(thing));
                        sorted.push((now + later, Thing(thing)));
                        sorted.sort_by_key(|&entry| Reverse(entry));
                    } else {
                        let expected = sorted.pop();
                        prop_assert_eq!(queue.pop(), expected);
                        now = expected.map_or(now, |(time, _)| time);
                    }
                }
            }
        }
    }
}
