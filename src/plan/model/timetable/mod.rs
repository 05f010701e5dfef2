//! Timetables, in the terms of GTFS and of the RAPTOR paper. `docs/code.md` has a glossary.

mod calendar;
pub mod doubts;
mod ids;
mod overlaps;
pub mod patterns;
mod stays;
mod stops;
mod tables;
mod transfers;

pub use calendar::*;
pub use ids::*;
pub use patterns::*;
pub use stays::*;
pub use stops::*;
pub use tables::*;
pub use transfers::*;
