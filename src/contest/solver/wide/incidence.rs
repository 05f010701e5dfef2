//! Lists the streets at each intersection by their places in the input.
//!
//! The lists are a third the size of `Adjacency`, and are built in half the time. The extra
//! step to each street costs little when a whole group's streets are fetched together.

use super::Avx512;
use super::sweep::{CHUNK, Sweep};
use crate::contest::solver::words::{Words, prefetch};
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

/// How many steps before its use a list is fetched.
const AHEAD: usize = 12;

pub struct Incidence<'a> {
    streets: &'a [Edge],
    first_out: &'a [u32],
    /// Padded, since lists are copied in whole chunks.
    places: &'a [u32],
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
        let (first_out, places) = (words.take(intersections + 1), words.take(2 * streets.len() + CHUNK));
        first_out.fill(0);
        for street in streets {
            first_out[street.from as usize] += 1;
            first_out[street.to as usize] += 1;
        }
        let mut total = 0;
        for count in first_out.iter_mut() {
            total += *count;
            *count = total;
        }
        // Backwards, to start with the streets that are still in the cache.
        for (place, street) in streets.iter().enumerate().rev() {
            let soon = streets[place.saturating_sub(AHEAD)];
            for (at, later) in [(street.from, soon.from), (street.to, soon.to)] {
                prefetch(places, (first_out[later as usize] as usize).wrapping_sub(1));
                let slot = &mut first_out[at as usize];
                *slot -= 1;
                places[*slot as usize] = place as u32;
            }
        }
        Incidence { streets, first_out, places, sweep: RefCell::new(Sweep::new(words)) }
    }

    #[inline]
    pub fn streets_at(&self, at: u32) -> impl ExactSizeIterator<Item = &Edge> {
        let (first, count) = self.list(at);
        self.places[first..][..count].iter().map(|&place| &self.streets[place as usize])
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
                    let first = self.first_out[soon as usize] as usize;
                    prefetch(self.places, first);
                    prefetch(self.places, first + CHUNK - 1);
                }
                let (label, (first, count)) = (&mut labels[at as usize], self.list(at));
                let places = &self.places[first..];
                if !sweep.put(rows, at, label.best, places, count) {
                    break;
                }
                places[..CHUNK / 2].iter().for_each(|&place| prefetch(self.streets, place as usize));
                total += count * usize::from(label.left != not_left);
                label.left = label.best;
                (rows, taken) = (rows + count, taken + 1);
            }
            for (head, arrival) in sweep.improvements(rows, self.streets, labels, call) {
                prefetch(self.first_out, head as usize);
                reach(labels, queue, head, arrival);
            }
            batch = &batch[taken..];
            if taken == 0 || batch.is_empty() {
                *repeated += total;
                return batch;
            }
        }
    }

    /// Where in `places` it starts, and its length.
    #[inline]
    fn list(&self, at: u32) -> (usize, usize) {
        let (next, first) = (self.first_out[at as usize + 1], self.first_out[at as usize]);
        (first as usize, (next - first) as usize)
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
            prefetch(self.places, self.first_out[head as usize] as usize);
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
