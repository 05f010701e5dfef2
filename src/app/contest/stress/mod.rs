//! Tests someone's solution.

mod diagnosis;
pub mod json;
mod judge;
pub mod report;
pub mod rounds;
mod running;
pub mod saving;
pub mod session;
mod shrink;
mod simplify;
