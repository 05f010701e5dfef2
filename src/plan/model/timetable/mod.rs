//! Timetables, in the terms of GTFS and of the RAPTOR paper. `docs/code.md` has a glossary.

pub mod blocks;
pub mod calendar;
pub mod coverage;
pub mod ids;
pub mod locations;
pub mod pathways;
pub mod patterns;
pub mod shapes;
pub mod stays;
pub mod stops;
pub mod tables;
pub mod transfers;
pub mod vehicle;
