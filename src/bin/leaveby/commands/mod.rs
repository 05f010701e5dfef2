//! One file for each command: its options, and `run`.

pub mod bundle;
pub mod explain;
pub mod generate;
pub mod solve;
pub mod stress;
pub mod validate;
