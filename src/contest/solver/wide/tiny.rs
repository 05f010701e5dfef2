//! Reads and answers cases whose streets all fit one vector, without leaving one loop.
//!
//! It reports no errors, and stops before any case that it is unsure of. `answer_case` is the safe twin.

use super::Avx512;
use super::lanes::{LANES, columns, cross, each};
use super::lines::{header_lines, street_pairs};
use crate::contest::solver::read::checked_header;
use crate::engine::kernel::crossing::Call;
use crate::engine::kernel::graph::Edge;
use crate::engine::kernel::search::Query;
use std::arch::x86_64::*;

/// What has been read and answered.
pub struct Passed {
    pub cases: u32,
    pub lines: usize,
    /// Where the next line begins.
    pub next: usize,
}

impl Avx512 {
    /// Gives `answer` the latest departure of up to `most` cases, from `text[at]` on.
    #[inline]
    pub fn tiny_cases(self, text: &[u8], at: usize, most: u32, answer: impl FnMut(Option<u32>)) -> Passed {
        // SAFETY: `self` proves that the processor has these features.
        unsafe { answer_cases(text, at, most, answer) }
    }
}

#[target_feature(enable = "avx512vbmi,avx512vbmi2,bmi1,bmi2")]
fn answer_cases(text: &[u8], at: usize, most: u32, mut answer: impl FnMut(Option<u32>)) -> Passed {
    let (mut passed, mut room) = (Passed { cases: 0, lines: 0, next: at }, [Edge::default(); LANES]);
    while passed.cases < most {
        let Some((numbers, at)) = header_lines(text, passed.next) else { break };
        let Some((trip, count @ ..=LANES)) = checked_header(numbers) else { break };
        let (found, next) = street_pairs(text, at, trip.last, &mut room[..count]);
        if found < count {
            break;
        }
        let (call, query) = trip.mirrored();
        answer(trip.deadline.checked_sub(search(&room, count, call, query)));
        passed = Passed { cases: passed.cases + 1, lines: passed.lines + 2 + count, next };
    }
    passed
}

/// Dijkstra's search on the first `count` streets. Each is crossed from whichever end is reached
/// first, and its lane holds the arrival until the other end is reached too.
#[inline]
#[target_feature(enable = "avx512f")]
fn search(streets: &[Edge; LANES], count: usize, call: Call<u32>, query: Query<u32>) -> u32 {
    let [from, to, ride, walk] = columns(streets);
    let first = |lanes| _mm512_cvtsi512_si32(lanes) as u32;
    let (mut at, mut now) = (each(query.start), each(query.ready));
    let (mut heads, mut arrivals) = (each(0), each(u32::MAX));
    let mut uncrossed = ((1u32 << count) - 1) as u16;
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
