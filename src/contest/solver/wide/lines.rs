//! Parses two lines at once.
//!
//! `read::lines` is the safe twin, and takes over wherever this stops.

use super::Avx512;
use crate::contest::solver::limits::MAX_TRAVEL_TIME;
use crate::engine::kernel::graph::Edge;
use std::arch::x86_64::*;
use std::mem::transmute;

impl Avx512 {
    /// Parses valid street lines into `streets`. Returns how many, and where they end.
    #[inline]
    pub fn streets(self, text: &[u8], at: usize, last: u32, streets: &mut [Edge]) -> (usize, usize) {
        // SAFETY: `self` proves that the processor has these features.
        unsafe { street_pairs(text, at, last, streets) }
    }
}

#[inline]
#[target_feature(enable = "avx512vbmi,avx512vbmi2,bmi1,bmi2")]
pub fn street_pairs(text: &[u8], mut at: usize, last: u32, out: &mut [Edge]) -> (usize, usize) {
    let (last, longest) = (i64::from(last), i64::from(MAX_TRAVEL_TIME));
    let most = _mm512_setr4_epi64(last, last, longest, longest);
    let mut count = 0;
    while count < out.len() {
        let Some(block) = text.get(at..).and_then(<[u8]>::first_chunk) else { break };
        let block = Block::new(block);
        let in_range = _mm512_cmplt_epu64_mask(_mm512_sub_epi64(block.values, _mm512_set1_epi64(1)), most);
        // SAFETY: both types are 32 bytes for which every bit pattern is valid.
        let pair = unsafe { transmute::<__m256i, [Edge; 2]>(_mm512_cvtepi64_epi32(block.values)) };
        if let (Some(length), 0xFF, Some(room)) =
            (block.opens_with([4, 4]), in_range, out[count..].first_chunk_mut())
        {
            *room = pair;
            (count, at) = (count + 2, at + length);
        } else if let (Some(length), 0xF) = (block.opens_with([4]), in_range & 0xF) {
            out[count] = pair[0];
            (count, at) = (count + 1, at + length);
        } else {
            break;
        }
    }
    (count, at)
}

/// Parses a line of two numbers and a line of three, and says where the next begins.
#[inline]
#[target_feature(enable = "avx512vbmi,avx512vbmi2,bmi1,bmi2")]
pub fn header_lines(text: &[u8], at: usize) -> Option<([u64; 5], usize)> {
    let block = Block::new(text.get(at..)?.first_chunk()?);
    // SAFETY: both types are 64 bytes for which every bit pattern is valid.
    let values = unsafe { transmute::<__m512i, [u64; 8]>(block.values) };
    Some((*values.first_chunk()?, at + block.opens_with([2, 3])?))
}

/// 64 bytes from the start of a line. Masks have a bit for each byte.
struct Block {
    /// The first eight numbers.
    values: __m512i,
    starts: u64,
    feeds: u64,
    /// Whatever is left to the careful reader, such as a letter or a lone carriage return.
    doubts: u64,
    /// A bit for each number of more than ten digits.
    too_long: u64,
}

/// Byte `index` is `index / divisor % modulus`.
const fn pattern(divisor: u8, modulus: u8) -> __m512i {
    let (mut bytes, mut index) = ([0; 64], 0);
    while index < 64 {
        bytes[index as usize] = index / divisor % modulus;
        index += 1;
    }
    // SAFETY: both types are 64 bytes for which every bit pattern is valid.
    unsafe { transmute::<[u8; 64], __m512i>(bytes) }
}

const PLACES: __m512i = pattern(1, 64);
const LANE_NUMBERS: __m512i = pattern(8, 8);

impl Block {
    #[inline]
    #[target_feature(enable = "avx512vbmi,avx512vbmi2,bmi1,bmi2")]
    fn new(bytes: &[u8; 64]) -> Block {
        // SAFETY: the reference covers the 64 bytes, and the load may be unaligned.
        let bytes = unsafe { _mm512_loadu_si512(bytes.as_ptr().cast()) };
        let positions = |byte: u8| _mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8(byte as i8));
        let digits = _mm512_sub_epi8(bytes, _mm512_set1_epi8(b'0' as i8));
        let is_digit = _mm512_cmplt_epu8_mask(digits, _mm512_set1_epi8(10));
        let feeds = positions(b'\n');
        let doubts = !(is_digit | feeds | positions(b' ') | positions(b'\r') & feeds >> 1);
        let (starts, ends) = (is_digit & !(is_digit << 1), !is_digit & is_digit << 1);

        // Each number gets a lane of eight bytes, which picks digits back from the number's end.
        let [first, past] = [starts, ends].map(|mask| _mm512_maskz_compress_epi8(mask, PLACES));
        let too_long = _mm512_cmpgt_epi8_mask(_mm512_sub_epi8(past, first), _mm512_set1_epi8(10));
        let [first, past] = [first, past].map(|places| _mm512_permutexvar_epi8(LANE_NUMBERS, places));
        let pairs_of_digits = |back: [i8; 8]| {
            let places =
                _mm512_sub_epi8(past, _mm512_set1_epi64(i64::from_le_bytes(back.map(|step| step as u8))));
            let picked = _mm512_maskz_permutexvar_epi8(_mm512_cmpge_epi8_mask(places, first), places, digits);
            _mm512_maddubs_epi16(picked, _mm512_set1_epi16((1 << 8) + 10))
        };
        let high = pairs_of_digits([10, 9, 64, 64, 64, 64, 64, 64]);
        let fours =
            _mm512_madd_epi16(pairs_of_digits([8, 7, 6, 5, 4, 3, 2, 1]), _mm512_set1_epi32((1 << 16) + 100));
        let low = _mm512_add_epi64(
            _mm512_mul_epu32(fours, _mm512_set1_epi64(10_000)),
            _mm512_srli_epi64::<32>(fours),
        );
        let values = _mm512_add_epi64(_mm512_mul_epu32(high, _mm512_set1_epi64(100_000_000)), low);
        Block { values, starts, feeds, doubts, too_long }
    }

    /// The length of its first lines, if they hold just these counts of plain numbers.
    #[inline]
    #[target_feature(enable = "bmi1,bmi2")]
    fn opens_with<const LINES: usize>(&self, counts: [u32; LINES]) -> Option<usize> {
        // A 0 for each number and a 1 for each line feed, the first lowest.
        let layout = counts.iter().rfold(0, |later, count| (later << 1 | 1) << count);
        let last_feed = (1..LINES).fold(self.feeds, |feeds, _| feeds & feeds.wrapping_sub(1));
        let inside = last_feed ^ last_feed.wrapping_sub(1);
        let found = _pext_u64(self.feeds & inside, self.starts | self.feeds);
        let too_long = self.too_long & ((1 << counts.iter().sum::<u32>()) - 1);
        ((found ^ layout) | self.doubts & inside | too_long == 0)
            .then(|| last_feed.trailing_zeros() as usize + 1)
    }
}
