//! A large city that is searched through its streets as they were read.
//!
//! The extra step from a list to a street costs little when a whole group's are fetched together.

use super::Avx512;
use super::lists::Lists;
use super::sweep::Sweep;
use crate::contest::solver::memory::{Words, prefetch};
use crate::engine::kernel::crossing::{Call, RideBan};
use crate::engine::kernel::graph::{Edge, Graph};
use crate::engine::kernel::queue::{Label, Queue, reach};
use std::cell::RefCell;

/// A smaller city is in the cache anyway, and its batches are short.
const LEAST_STREETS: usize = 4096;

/// A smaller batch is left sooner one by one.
const LEAST_BATCH: usize = 4;

/// The most intersections in one sweep. Their streets stay in the fastest cache.
const GROUP: usize = 64;

/// How many of a list's streets are fetched ahead.
const HINTED: usize = 4;

/// How many intersections before its use a list is fetched.
const AHEAD: usize = 12;

pub struct Incidence<'a> {
    streets: &'a [Edge],
    lists: Lists<'a>,
    sweep: RefCell<Sweep<'a>>,
}

impl<'a> Incidence<'a> {
    /// `None` where it would not pay, or the processor lacks AVX-512.
    #[inline]
    pub fn if_quicker(intersections: usize, streets: &'a [Edge], words: &mut Words<'a>) -> Option<Self> {
        let proof = (streets.len() >= LEAST_STREETS).then(Avx512::detect)??;
        Some(Incidence::new(proof, intersections, streets, words))
    }

    pub fn new(_proof: Avx512, intersections: usize, streets: &'a [Edge], words: &mut Words<'a>) -> Self {
        let lists = Lists::new(intersections, streets, words);
        Incidence { streets, lists, sweep: RefCell::new(Sweep::new(words)) }
    }

    #[inline]
    pub fn streets_at(&self, at: u32) -> impl ExactSizeIterator<Item = &Edge> {
        let (first, count) = self.lists.find(at);
        self.lists.places[first..][..count].iter().map(|&place| &self.streets[place as usize])
    }

    /// Stops before an intersection whose streets are too many for one sweep.
    #[target_feature(enable = "avx512f,bmi2,popcnt")]
    fn sweep_through<'b>(
        &self,
        mut batch: &'b [u32],
        labels: &mut [Label<u32>],
        not_left: u32,
        call: Call<u32>,
        queue: &mut impl Queue<u32>,
        repeated: &mut usize,
    ) -> &'b [u32] {
        let (sweep, mut total) = (&mut *self.sweep.borrow_mut(), 0);
        loop {
            let (mut rows, mut taken) = (0, 0);
            for &at in batch.iter().take(GROUP) {
                // Hints are spread through the work, since a burst of them is mostly dropped.
                if let Some(&soon) = batch.get(taken + AHEAD) {
                    self.lists.fetch(soon);
                }
                let (label, (first, count)) = (&mut labels[at as usize], self.lists.find(at));
                let places = &self.lists.places[first..];
                if !sweep.put(rows, at, label.best, places, count) {
                    break;
                }
                places[..HINTED].iter().for_each(|&place| prefetch(self.streets, place as usize));
                total += count * usize::from(label.left != not_left);
                label.left = label.best;
                (rows, taken) = (rows + count, taken + 1);
            }
            for (head, arrival) in sweep.improvements(rows, self.streets, labels, call) {
                self.lists.expect(head);
                reach(labels, queue, head, arrival);
            }
            batch = &batch[taken..];
            if taken == 0 || batch.is_empty() {
                *repeated += total;
                return batch;
            }
        }
    }
}

impl Graph<Call<u32>> for Incidence<'_> {
    fn size(&self) -> usize {
        2 * self.streets.len()
    }

    #[inline]
    fn leave(&self, at: u32, ready: u32, call: &Call<u32>, mut reach: impl FnMut(u32, u32)) -> usize {
        let streets = self.streets_at(at);
        let work = streets.len();
        for street in streets {
            let head = street.from ^ street.to ^ at;
            self.lists.fetch(head);
            reach(head, call.cross(ready, street.ride, street.walk));
        }
        work
    }

    #[inline]
    fn leave_together<'b>(
        &self,
        batch: &'b [u32],
        labels: &mut [Label<u32>],
        not_left: u32,
        call: &Call<u32>,
        queue: &mut impl Queue<u32>,
        repeated: &mut usize,
    ) -> &'b [u32] {
        if batch.len() < LEAST_BATCH {
            return batch;
        }
        // SAFETY: `self` can only be made with proof that the processor has these features.
        unsafe { self.sweep_through(batch, labels, not_left, *call, queue, repeated) }
    }
}
