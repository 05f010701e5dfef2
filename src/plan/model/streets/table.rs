//! A street table: named places, and the minutes between them.

use super::graph::{self, Course, JunctionId, StretchId};
use crate::plan::tools::{IdVec, Lists};

pub struct StreetTable {
    /// Each place as it is first spelled.
    pub places: IdVec<JunctionId, String>,
    pub streets: IdVec<StretchId, TableStreet>,
    pub exits: Lists<JunctionId, Course>,
}

/// Times are in milliseconds, or the engine's `IMPOSSIBLE`.
pub struct TableStreet {
    pub from: JunctionId,
    pub to: JunctionId,
    pub walk: u32,
    pub ride: u32,
    pub ride_back: u32,
    /// It may be empty.
    pub name: String,
}

impl StreetTable {
    pub fn new(places: IdVec<JunctionId, String>, streets: IdVec<StretchId, TableStreet>) -> StreetTable {
        let exits =
            graph::exits(places.len(), streets.entries().map(|(id, street)| (id, street.from, street.to)));
        StreetTable { places, streets, exits }
    }
}
