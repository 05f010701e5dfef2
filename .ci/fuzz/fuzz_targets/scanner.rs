//! Holds the contest reader to a naive one on any bytes.
#![no_main]

#[path = "../../../tests/support/certify.rs"]
#[allow(dead_code)]
mod certify;
#[path = "../../../tests/support/naive.rs"]
mod naive;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    naive::check(bytes, [bytes.len() / 3, bytes.len() / 2].into_iter());
});
