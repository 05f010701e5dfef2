//! Seeded inputs.

mod full_size;
mod parts;
pub mod shape;
mod small;
