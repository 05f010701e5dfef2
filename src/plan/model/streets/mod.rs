//! The street map, which taxis drive on and everyone walks on.

pub mod access;
pub mod graph;
pub mod islands;
pub mod joining;
pub mod map;
pub mod snap;
pub mod water;
