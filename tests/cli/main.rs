//! Tests of the real binary.

#[path = "../support/certify.rs"]
#[allow(dead_code)]
mod certify;

mod bundle;
mod explain;
mod generate;
mod harness;
mod solve;
#[cfg(unix)]
mod stress;
