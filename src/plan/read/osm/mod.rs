//! From OpenStreetMap's files to a street map, in one pass.

mod access;
mod assemble;
mod collect;
pub mod pbf;
mod tags;
pub mod xml;
