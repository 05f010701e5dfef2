//! The hottest loops again, for processors with AVX-512, which is looked for at run time.
//!
//! The bundle goes without this folder, since these instructions need Rust 1.89.
#![allow(unsafe_code)]
#![allow(clippy::incompatible_msrv, reason = "`build.rs` leaves it out for an older compiler")]

pub mod incidence;
mod lanes;
mod lines;
mod lists;
mod sweep;
mod tiny;
#[cfg(test)]
mod twin_tests;

/// Proof that the processor has every feature that this folder's functions are compiled for.
#[derive(Clone, Copy)]
pub struct Avx512(());

impl Avx512 {
    #[inline]
    pub fn detect() -> Option<Avx512> {
        let is_present = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("avx512vbmi2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        is_present.then_some(Avx512(()))
    }
}
