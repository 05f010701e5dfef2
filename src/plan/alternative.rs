//! Journeys to take in place of the one that leaves last.

use super::itinerary::{Itinerary, Leg};
use std::fmt;
use std::time::SystemTime;

/// Why an [`Alternative`] is offered. It displays as `soonest`, `less-walking`, `fewer-rides` or `earlier`.
///
/// All but the first are for timetables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Why {
    /// There is no journey in time, or its time to leave [has passed](super::Trip::now). This is the one
    /// that arrives soonest, at most 24 hours late.
    Soonest,
    /// The itinerary has a walk of over 20 minutes. This is the latest that has none.
    LessWalking,
    /// The latest with fewer rides, if it leaves at most two hours sooner.
    FewerRides,
    /// The latest with a ride that arrives five minutes sooner or more, if it leaves at most two hours sooner.
    Earlier,
}

impl fmt::Display for Why {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Why::Soonest => "soonest",
            Why::LessWalking => "less-walking",
            Why::FewerRides => "fewer-rides",
            Why::Earlier => "earlier",
        })
    }
}

/// A whole journey, besides the itinerary.
#[derive(Clone, Debug)]
pub struct Alternative {
    pub(super) why: Why,
    pub(super) itinerary: Itinerary,
}

impl Alternative {
    /// Why it is offered.
    pub fn why(&self) -> Why {
        self.why
    }

    /// When to leave.
    pub fn depart(&self) -> SystemTime {
        self.itinerary.depart()
    }

    /// When the last leg ends.
    pub fn arrive(&self) -> SystemTime {
        self.itinerary.arrive()
    }

    /// As for [`Itinerary::legs`].
    pub fn legs(&self) -> &[Leg] {
        self.itinerary.legs()
    }

    /// The guesses and caveats of its own legs, as sentences. That times are estimates is not said again
    /// if the answer says so.
    pub fn notes(&self) -> &[String] {
        self.itinerary.notes()
    }
}
