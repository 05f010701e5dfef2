//! The street map, which taxis drive on and everyone walks on.

pub mod graph;
pub mod joining;
pub mod map;
