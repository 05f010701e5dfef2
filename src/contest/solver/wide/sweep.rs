//! Crosses sixteen streets at a time, and keeps the arrivals that beat a label.

use super::lanes::{LANES, columns, cross, each};
use crate::contest::solver::memory::Words;
use crate::engine::kernel::crossing::Call;
use crate::engine::kernel::graph::Edge;
use crate::engine::kernel::queue::Label;
use std::arch::x86_64::*;

/// The most streets in one sweep.
const ROOM: usize = 1024;

/// How many places of a list are copied at a time.
const CHUNK: usize = crate::contest::solver::wide::lists::PADDING;

type Column = [u32; ROOM + LANES];

/// A row for each street to be crossed.
pub struct Sweep<'a> {
    places: &'a mut Column,
    /// From where and when it is crossed; afterwards, where and when one arrives.
    intersections: &'a mut Column,
    times: &'a mut Column,
    streets: &'a mut [Edge],
}

impl<'a> Sweep<'a> {
    pub fn new(words: &mut Words<'a>) -> Self {
        let [places, intersections, times] =
            [(); 3].map(|()| &mut words.take(ROOM + LANES).as_chunks_mut().0[0]);
        Sweep { places, intersections, times, streets: words.take(ROOM) }
    }

    /// Fills rows from `row` on with the first `count` of padded `places`. False if there is no room.
    #[inline]
    pub fn put(&mut self, row: usize, at: u32, ready: u32, places: &[u32], count: usize) -> bool {
        if row + count > ROOM {
            return false;
        }
        let mut done = 0;
        loop {
            let rows = row + done..row + done + CHUNK;
            self.places[rows.clone()].copy_from_slice(&places[done..done + CHUNK]);
            self.intersections[rows.clone()].fill(at);
            self.times[rows].fill(ready);
            done += CHUNK;
            if done >= count {
                return true;
            }
        }
    }

    /// Crosses the first `length` rows. Gives each head with its arrival, where that beats its label.
    #[inline]
    #[target_feature(enable = "avx512f,bmi2,popcnt")]
    pub fn improvements<'s>(
        &'s mut self,
        length: usize,
        streets: &[Edge],
        labels: &[Label<u32>],
        call: Call<u32>,
    ) -> impl Iterator<Item = (u32, u32)> + use<'s> {
        // A loop of nothing but loads keeps the most cache misses in flight.
        for (copy, &place) in self.streets.iter_mut().zip(&self.places[..length]) {
            *copy = streets[place as usize];
        }
        let found = self.keep_improvements(length, labels, call);
        self.intersections[..found].iter().copied().zip(self.times[..found].iter().copied())
    }

    #[target_feature(enable = "avx512f,bmi2,popcnt")]
    fn keep_improvements(&mut self, length: usize, labels: &[Label<u32>], call: Call<u32>) -> usize {
        let label_count = i32::try_from(labels.len()).unwrap_or(i32::MAX);
        let mut found = 0;
        for (streets, row) in self.streets.as_chunks().0.iter().zip((0..length).step_by(LANES)) {
            let [from, to, ride, walk] = columns(streets);
            let head = _mm512_xor_si512(_mm512_xor_si512(from, to), load(self.intersections, row));
            let arrival = cross(call, load(self.times, row), ride, walk);

            let filled = _bzhi_u32(u32::MAX, (length - row).min(LANES) as u32) as u16;
            let live = _mm512_mask_cmplt_epu32_mask(filled, head, _mm512_set1_epi32(label_count));
            // SAFETY: each live lane is the index of a label, which is 8 bytes with `best` first.
            let best =
                unsafe { _mm512_mask_i32gather_epi32::<8>(each(0), live, head, labels.as_ptr().cast()) };
            let better = _mm512_cmplt_epu32_mask(arrival, best);
            store(self.intersections, found, _mm512_maskz_compress_epi32(better, head));
            store(self.times, found, _mm512_maskz_compress_epi32(better, arrival));
            found += better.count_ones() as usize;
        }
        found
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn load(column: &Column, row: usize) -> __m512i {
    // SAFETY: the slice covers the 64 bytes, and the load may be unaligned.
    unsafe { _mm512_loadu_si512(column[row..row + LANES].as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn store(column: &mut Column, row: usize, values: __m512i) {
    // SAFETY: the slice covers the 64 bytes, and the store may be unaligned.
    unsafe { _mm512_storeu_si512(column[row..row + LANES].as_mut_ptr().cast(), values) };
}
