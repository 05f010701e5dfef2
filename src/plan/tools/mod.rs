//! Plain tools, which know nothing of trips, maps or feeds.

pub mod dijkstra;
pub mod encoding;
pub mod ends;
pub mod geo;
pub mod grid;
pub mod index;
pub mod memory;
pub mod pool;
pub mod sparse;
pub mod strings;
pub mod threads;
pub mod wire;
