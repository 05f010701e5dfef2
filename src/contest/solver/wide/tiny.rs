//! Dijkstra's search on a city whose streets all fit one vector, a lane for each.
//!
//! A street is crossed from whichever end is reached first, and its lane holds the arrival
//! until the other end is reached too. `search` is the safe twin.

use super::Avx512;
use super::lanes::{LANES, columns, cross, each};
use crate::engine::kernel::crossing::Call;
use crate::engine::kernel::graph::Edge;
use crate::engine::kernel::search::Query;
use std::arch::x86_64::*;

/// The earliest arrival at the goal, or `too_late`. `None` for too many streets, or no AVX-512.
#[inline]
pub fn search(streets: &[Edge], call: Call<u32>, query: Query<u32>) -> Option<u32> {
    (streets.len() <= LANES).then(Avx512::detect)??;
    // SAFETY: the processor has just been found to have these features.
    Some(unsafe { search_lanes(streets, call, query) })
}

#[target_feature(enable = "avx512f")]
fn search_lanes(streets: &[Edge], call: Call<u32>, query: Query<u32>) -> u32 {
    let filled = ((1u128 << (4 * streets.len())) - 1) as u64;
    let [from, to, ride, walk] = columns([0, 1, 2, 3].map(|part| {
        let words = streets.as_ptr().wrapping_add(4 * part).cast();
        // SAFETY: the mask lets only the words of `streets` be read, four to a street.
        unsafe { _mm512_maskz_loadu_epi32((filled >> (16 * part)) as u16, words) }
    }));
    let first = |lanes| _mm512_cvtsi512_si32(lanes) as u32;
    let (mut at, mut now) = (each(query.start), each(query.ready));
    let (mut heads, mut arrivals) = (each(0), each(u32::MAX));
    let mut uncrossed = ((1u32 << streets.len()) - 1) as u16;
    while (first(at) != query.goal) & (first(now) < query.too_late) {
        let leaving = _mm512_mask_cmpeq_epi32_mask(uncrossed, from, at)
            | _mm512_mask_cmpeq_epi32_mask(uncrossed, to, at);
        uncrossed &= !leaving;
        arrivals = _mm512_mask_mov_epi32(arrivals, _mm512_cmpeq_epi32_mask(heads, at), each(u32::MAX));
        arrivals = _mm512_mask_mov_epi32(arrivals, leaving, cross(call, now, ride, walk));
        heads = _mm512_mask_xor_epi32(heads, leaving, _mm512_xor_si512(from, to), at);
        now = each(_mm512_reduce_min_epu32(arrivals));
        at = each(first(_mm512_maskz_compress_epi32(_mm512_cmpeq_epi32_mask(arrivals, now), heads)));
    }
    first(now).min(query.too_late)
}
