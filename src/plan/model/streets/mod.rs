//! The street map, which taxis drive on and everyone walks on.

pub mod graph;
pub mod joining;
pub mod map;
mod table;
mod terrain;

pub use graph::*;
pub use joining::*;
pub use map::*;
pub use table::*;
pub use terrain::*;
