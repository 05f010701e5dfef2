//! One file for each command: its options, and `run`.

pub mod bundle;
pub mod explain;
pub mod generate;
pub mod plan;
pub mod solve;
pub mod stress;
pub mod validate;
