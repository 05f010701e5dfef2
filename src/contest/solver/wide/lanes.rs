//! Sixteen streets side by side, and the crossing rule for them all at once.

use crate::engine::kernel::crossing::Call;
use crate::engine::kernel::graph::Edge;
use std::arch::x86_64::*;
use std::mem::transmute;

pub const LANES: usize = 16;

#[inline]
#[target_feature(enable = "avx512f")]
pub fn each(value: u32) -> __m512i {
    _mm512_set1_epi32(value as i32)
}

/// `RideBan::cross` is the safe twin.
#[inline]
#[target_feature(enable = "avx512f")]
pub fn cross(call: Call<u32>, ready: __m512i, ride: __m512i, walk: __m512i) -> __m512i {
    let plus = |time, duration| {
        _mm512_add_epi32(_mm512_min_epu32(time, _mm512_xor_si512(duration, each(!0))), duration)
    };
    let meets_call = _mm512_cmpgt_epu32_mask(plus(ready, ride), each(call.start));
    let ride_start = _mm512_mask_max_epu32(ready, meets_call, ready, each(call.end));
    _mm512_min_epu32(plus(ride_start, ride), plus(ready, walk))
}

/// Each field of the streets in a vector of its own.
#[inline]
#[target_feature(enable = "avx512f")]
pub fn columns(streets: &[Edge; LANES]) -> [__m512i; 4] {
    // SAFETY: both types are 256 bytes for which every bit pattern is valid.
    let [a, b, c, d] = unsafe { transmute::<[Edge; LANES], [__m512i; 4]>(*streets) };
    let ends = _mm512_setr_epi32(0, 4, 8, 12, 16, 20, 24, 28, 1, 5, 9, 13, 17, 21, 25, 29);
    let two_fields = |fields| {
        let (early, late) =
            (_mm512_permutex2var_epi32(a, fields, b), _mm512_permutex2var_epi32(c, fields, d));
        (_mm512_shuffle_i32x4::<0x44>(early, late), _mm512_shuffle_i32x4::<0xEE>(early, late))
    };
    let ((from, to), (ride, walk)) =
        (two_fields(ends), two_fields(_mm512_add_epi32(ends, _mm512_set1_epi32(2))));
    [from, to, ride, walk]
}
