//! What the search needs of streets that are made ready for one trip.

use crate::plan::model::street_table::StreetTable;
use crate::plan::model::streets::access::Halt;
use crate::plan::model::streets::graph::{JunctionId, StretchId};
use crate::plan::tools::ends::Ends;

/// A way from one junction to another. Times are in milliseconds, or the engine's `IMPOSSIBLE`.
#[derive(Clone, Copy)]
pub struct Link<Way> {
    pub to: JunctionId,
    pub walk: u32,
    pub ride: u32,
    /// From `to` to here.
    pub ride_back: u32,
    pub way: Way,
}

pub trait TaxiNetwork {
    /// What tells which street a link follows.
    type Way: Copy;

    fn junction_count(&self) -> usize;
    fn ends(&self) -> Ends<JunctionId>;
    fn leave(&self, junction: JunctionId, visit: impl FnMut(Link<Self::Way>));

    fn halt(&self, _junction: JunctionId) -> Halt {
        Halt::Allowed
    }

    /// In order, those where halting is forbidden.
    fn through_junctions(&self) -> &[JunctionId] {
        &[]
    }
}

pub struct TableNetwork<'a> {
    pub table: &'a StreetTable,
    pub ends: Ends<JunctionId>,
}

impl TaxiNetwork for TableNetwork<'_> {
    type Way = StretchId;

    fn junction_count(&self) -> usize {
        self.table.places.len()
    }

    fn ends(&self) -> Ends<JunctionId> {
        self.ends
    }

    fn leave(&self, junction: JunctionId, mut visit: impl FnMut(Link<StretchId>)) {
        for course in self.table.exits.of(junction) {
            let (way, street) = (course.stretch(), &self.table.streets[course.stretch()]);
            let (to, ride, ride_back) = if course.is_reversed() {
                (street.from, street.ride_back, street.ride)
            } else {
                (street.to, street.ride, street.ride_back)
            };
            visit(Link { to, walk: street.walk, ride, ride_back, way });
        }
    }
}
