//! The intersections that the search has yet to leave.
//!
//! A heap hands them out one at a time, and mispredicts branches doing so. `Batches`
//! hands out up to about the earlier half at once, picked without branches, and their
//! streets can be fetched from memory together. Some then have to be left twice.

use super::crossing::Time;
use std::cmp::Reverse;
use std::collections::binary_heap::{BinaryHeap, PeekMut};
use std::hint::select_unpredictable;
use std::mem;

/// The two times differ exactly while the intersection is queued.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Label<T> {
    /// The earliest arrival found.
    pub best: T,
    /// The arrival from which the intersection was last left.
    pub left: T,
}

pub trait Queue<T> {
    /// Queues `at` if `arrival` improves on its label, which is yet to be updated.
    fn offer(&mut self, at: u32, arrival: T, label: Label<T>);

    /// Moves some of the earliest intersections to `batch`. Returns how many, and
    /// the earliest arrival of all that were queued; `None` if none was.
    fn take(&mut self, labels: &[Label<T>], batch: &mut [u32]) -> Option<(usize, T)>;

    /// Learns how much of the last batch's work was done before, and returns the work that the
    /// next `take` will do. Both are in the units of `Graph::size`.
    fn upkeep(&mut self, repeated: usize) -> usize;
}

/// Notes an arrival at `at`, and queues it if that is an improvement.
#[inline]
pub fn reach<T: Time>(labels: &mut [Label<T>], queue: &mut impl Queue<T>, at: u32, arrival: T) {
    let label = &mut labels[at as usize];
    queue.offer(at, arrival, *label);
    label.best = label.best.min(arrival);
}

/// Up to this many queued intersections, finding the very earliest is cheapest.
const FEW: usize = 8;

/// How many labels are sampled to find where a batch ends, and how many of them it may take in.
const SAMPLES: usize = 8;
const RANKS: usize = 4;

pub struct Batches<'a> {
    waiting: &'a mut [u32],
    len: usize,
    /// How many samples come before the one that ends a batch: 1 for about a quarter.
    rank: usize,
    /// How many intersections the batches have held so far.
    handed_out: usize,
}

impl<'a> Batches<'a> {
    /// `room` is longer than the number of intersections.
    pub fn new(room: &'a mut [u32]) -> Self {
        Batches { waiting: room, len: 0, rank: 1, handed_out: 0 }
    }

    #[cold]
    pub fn into_heap<T: Time>(self, labels: &[Label<T>]) -> Heap<T> {
        let entry = |&at: &u32| Reverse((labels[at as usize].best, at));
        let rest = self.waiting[..self.len].iter().map(entry).collect();
        Heap { newest: None, rest, stale_pops: 0 }
    }
}

impl<T: Time> Queue<T> for Batches<'_> {
    #[inline]
    fn offer(&mut self, at: u32, arrival: T, Label { best, left }: Label<T>) {
        self.waiting[self.len] = at;
        self.len += usize::from(arrival < best) & usize::from(best == left);
    }

    #[inline(always)]
    fn take(&mut self, labels: &[Label<T>], batch: &mut [u32]) -> Option<(usize, T)> {
        let waiting = &mut self.waiting[..self.len];
        if waiting.len() > FEW {
            let (taken, earliest) = take_early(waiting, self.rank, labels, batch);
            self.len -= taken;
            self.handed_out += taken;
            return Some((taken, earliest));
        }
        self.len = self.len.checked_sub(1)?;
        let (mut index, mut earliest) = (0, T::NEVER);
        for (place, &at) in waiting.iter().enumerate() {
            let arrival = labels[at as usize].best;
            index = select_unpredictable(arrival < earliest, place, index);
            earliest = earliest.min(arrival);
        }
        batch[0] = waiting[index];
        waiting[index] = waiting[self.len];
        Some((1, earliest))
    }

    #[inline]
    fn upkeep(&mut self, repeated: usize) -> usize {
        // Smaller batches take more finding. But they repeat less work, and where the queue
        // outgrows all that has been searched, they overshoot the goal by less.
        let is_too_large = repeated > self.len / 8 || self.len > self.handed_out;
        self.rank = if is_too_large { self.rank.max(2) - 1 } else { RANKS.min(self.rank + 2) - 1 };
        self.len / 4
    }
}

/// Splits `waiting` at a sampled arrival. Returns how many it took, and the earliest.
#[inline(never)]
fn take_early<T: Time>(
    waiting: &mut [u32],
    rank: usize,
    labels: &[Label<T>],
    batch: &mut [u32],
) -> (usize, T) {
    let mut least = [T::NEVER; RANKS];
    for sample in 0..SAMPLES {
        let mut arrival = labels[waiting[sample * waiting.len() / SAMPLES] as usize].best;
        for kept in &mut least {
            (*kept, arrival) = (arrival.min(*kept), arrival.max(*kept));
        }
    }
    let (mut lowest, cutoff) = (least[0], least[rank]);
    let mut taken = 0;
    for index in 0..waiting.len() {
        let at = waiting[index];
        let arrival = labels[at as usize].best;
        lowest = lowest.min(arrival);
        batch[taken] = at;
        waiting[index - taken] = at;
        taken += usize::from(arrival <= cutoff);
    }
    (taken, lowest)
}

/// Always hands out the single earliest intersection, as Dijkstra's search does.
pub struct Heap<T> {
    /// An entry that is not in `rest` yet. Along a chain it never has to go there.
    newest: Option<(T, u32)>,
    rest: BinaryHeap<Reverse<(T, u32)>>,
    stale_pops: usize,
}

impl<T: Time> Queue<T> for Heap<T> {
    #[inline]
    fn offer(&mut self, at: u32, arrival: T, Label { best, .. }: Label<T>) {
        if arrival < best {
            self.rest.extend(self.newest.replace((arrival, at)).map(Reverse));
        }
    }

    #[inline]
    fn take(&mut self, labels: &[Label<T>], batch: &mut [u32]) -> Option<(usize, T)> {
        let is_current = |&(arrival, at): &(T, u32)| arrival == labels[at as usize].best;
        loop {
            let entry = match (self.newest.take(), self.rest.peek_mut()) {
                (Some(newest), Some(mut top)) if top.0 < newest => mem::replace(&mut top.0, newest),
                (Some(newest), _) => newest,
                (None, top) => PeekMut::pop(top?).0,
            };
            if is_current(&entry) {
                batch[0] = entry.1;
                return Some((1, entry.0));
            }
            // Where many entries are stale, one sweep is cheaper than popping each.
            self.stale_pops += 1;
            if self.stale_pops > 64 + self.rest.len() / 16 {
                self.rest.retain(|entry| is_current(&entry.0));
                self.stale_pops = 0;
            }
        }
    }

    fn upkeep(&mut self, _repeated: usize) -> usize {
        0
    }
}
