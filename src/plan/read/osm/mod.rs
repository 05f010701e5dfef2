//! From OpenStreetMap's files to a street map, in one pass.

mod access;
mod assemble;
mod collect;
mod cut;
mod nodes;
pub mod pbf;
mod tags;
pub mod xml;
