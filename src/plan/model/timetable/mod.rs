//! Timetables, in the terms of GTFS and of the RAPTOR paper. `docs/code.md` has a glossary.

pub mod calendar;
pub mod ids;
pub mod patterns;
pub mod stays;
pub mod stops;
pub mod tables;
pub mod transfers;
