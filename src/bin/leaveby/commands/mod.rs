//! One file for each command: its options, and `run`.

pub mod bundle;
pub mod solve;
pub mod validate;
