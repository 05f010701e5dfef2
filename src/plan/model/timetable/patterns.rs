//! Patterns and their runs, which the RAPTOR paper calls routes and trips.

use super::ids::{RouteId, ServiceId, StopId, TextId, TripId};
use crate::plan::tools::index::Id;
use std::hash::{Hash, Hasher};
use std::ops::Range;

/// Counted from noon less 12 hours of a service day.
pub type Seconds = i32;

/// Runs of one route that visit the same stops in the same way.
pub struct Pattern {
    pub route: RouteId,
    /// A trip that a rule for changes names has patterns to itself.
    pub named_trip: Option<TripId>,
    pub visits: Box<[Visit]>,
    /// In order, none overtaking another. If `is_loose`, they are the spans of one trip.
    pub runs: Box<[Run]>,
    /// Whether it has a headway and no fixed times.
    pub is_loose: bool,
    /// From its first departure to its last arrival.
    pub hours: Range<Seconds>,
}

/// A pattern's call at one stop.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Visit {
    pub stop: StopId,
    pub headsign: TextId,
    pub pickup: Halting,
    pub drop_off: Halting,
    /// Whether its times are interpolated, or are no timepoint.
    pub is_estimated: bool,
}

/// Every stop of every trip is hashed, and one write is quicker than five.
impl Hash for Visit {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let manner = self.pickup as u64 | (self.drop_off as u64) << 2 | u64::from(self.is_estimated) << 4;
        state.write_u64(self.stop.position() as u64 ^ (self.headsign.position() as u64) << 27 ^ manner << 59);
    }
}

/// A `pickup_type` or a `drop_off_type`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halting {
    Regular,
    Never,
    ByPhone,
    ByAskingTheDriver,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Times {
    pub arrive: Seconds,
    pub depart: Seconds,
}

/// One vehicle's way along a pattern. A trip with headways has many.
///
/// Its times are its trip's, shifted by `shift`. With a loose headway, a ride may have any shift
/// up to `last_shift`, and lasts `headway` longer.
#[derive(Clone, Copy)]
pub struct Run {
    pub trip: TripId,
    pub service: ServiceId,
    /// Where its trip's times start in `Tables::times`.
    pub first_times: u32,
    pub shift: Seconds,
    pub last_shift: Seconds,
    pub headway: Seconds,
}
