//! What every view is given.

use crate::planning::field::Naming;
use crate::planning::question::agenda::Agenda;
use crate::planning::sources::Sources;
use jiff::Timestamp;
use leaveby::plan::{Answer, Fit, Itinerary};
use std::time::SystemTime;

pub struct Plan<'a> {
    pub sources: &'a Sources,
    pub answer: &'a Answer,
    pub itinerary: &'a Itinerary,
    pub fit: Option<&'a Fit>,
    pub agenda: &'a Agenda,
    pub notes: &'a [String],
    pub naming: Naming,
}

impl Plan<'_> {
    /// What a map's licence asks for.
    pub fn credit(&self) -> Option<&'static str> {
        self.sources.geography().map(|_| "Map data © OpenStreetMap contributors, ODbL")
    }
}

/// To the second, rounding down: a start is then never late, and a ride that touches a
/// call still does.
pub fn instant(time: SystemTime) -> Timestamp {
    let exact = Timestamp::try_from(time).expect("a journey is within a year of its deadline");
    Timestamp::from_second(exact.as_second()).unwrap_or(exact)
}
