//! Tests of the real binary.

#[path = "../support/certify.rs"]
#[allow(dead_code)]
mod certify;

#[path = "../support/harness.rs"]
mod harness;

mod bundle;
mod explain;
mod generate;
mod manual;
mod solve;
#[cfg(unix)]
mod stress;
#[cfg(unix)]
mod stress_causes;
#[cfg(unix)]
mod stress_sources;
