//! What every view is given.

use super::times::Times;
use crate::planning::question::agenda::Agenda;
use crate::planning::sources::Sources;
use leaveby::plan::{Answer, Fit, Itinerary};

pub struct Plan<'a> {
    pub sources: &'a Sources,
    pub answer: &'a Answer,
    pub itinerary: &'a Itinerary,
    pub fit: Option<&'a Fit>,
    pub agenda: &'a Agenda,
    pub times: Times<'a>,
    pub notes: &'a [String],
    /// If the time to leave has passed: the first of the notes, which says so.
    pub too_late: Option<&'a str>,
}

impl Plan<'_> {
    /// Those that are not told ahead of the plan.
    pub fn other_notes(&self) -> &[String] {
        &self.notes[usize::from(self.too_late.is_some())..]
    }

    /// What a map's licence asks for.
    pub fn credit(&self) -> Option<&'static str> {
        self.sources.geography().map(|_| "Map data © OpenStreetMap contributors, ODbL")
    }
}
