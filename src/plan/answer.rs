//! All that planning a trip comes to.

use super::alternative::Alternative;
use super::itinerary::Itinerary;
use super::place::Place;
use super::tools::ends::Ends;
use std::ops::Range;
use std::time::SystemTime;

/// An itinerary, or the reason that there is none.
#[derive(Clone, Debug)]
pub struct Answer {
    /// `Err` holds notes, the reason first.
    pub(super) outcome: Result<Itinerary, Vec<String>>,
    pub(super) fit: Option<Fit>,
    pub(super) places: Ends<Place>,
    pub(super) deadline: SystemTime,
    pub(super) alternatives: Vec<Alternative>,
}

impl Answer {
    /// `None` if there is no journey.
    pub fn itinerary(&self) -> Option<&Itinerary> {
        self.outcome.as_ref().ok()
    }

    /// Every guess and caveat, as sentences. With no journey, the first says why.
    pub fn notes(&self) -> &[String] {
        self.outcome.as_ref().map_or_else(|notes| &notes[..], Itinerary::notes)
    }

    /// The start, as it was understood.
    pub fn from(&self) -> &Place {
        &self.places.start
    }

    /// The goal, as it was understood.
    pub fn to(&self) -> &Place {
        &self.places.goal
    }

    /// When to hold the call, if the trip has [one to fit](super::Trip::fit_call).
    pub fn fit(&self) -> Option<&Fit> {
        self.fit.as_ref()
    }

    /// The trip's own; or for one that [leaves at a time](super::Trip::leaving), the soonest arrival plus the
    /// margin. If that has no journey, it is the end of the 24 hours that were searched.
    pub fn deadline(&self) -> SystemTime {
        self.deadline
    }

    /// Other journeys, if they were [asked for](super::Trip::with_alternatives), in the order of [`Why`](super::Why).
    /// Each keeps to all of the trip's settings, and none repeats the itinerary or another.
    pub fn alternatives(&self) -> &[Alternative] {
        &self.alternatives
    }
}

/// When to hold a call that can move.
#[derive(Clone, Debug)]
pub struct Fit {
    pub(super) call: Range<SystemTime>,
    pub(super) options: Vec<(SystemTime, Option<SystemTime>)>,
}

impl Fit {
    /// The call that allows the latest departure; the earliest among equals.
    pub fn call(&self) -> Range<SystemTime> {
        self.call.clone()
    }

    /// Every start in order, with the latest departure that it allows, if any.
    pub fn options(&self) -> impl ExactSizeIterator<Item = (SystemTime, Option<SystemTime>)> + '_ {
        self.options.iter().copied()
    }
}
