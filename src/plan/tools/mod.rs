//! Plain tools, which know nothing of trips, maps or feeds.

pub mod archive;
pub mod dijkstra;
pub mod encoding;
pub mod ends;
pub mod geo;
pub mod index;
pub mod memory;
pub mod strings;
pub mod threads;
pub mod wire;
