//! Everything that can be refused. `wording/` has the messages.

use super::model::places::outcome::PlaceFault;
use super::notes::{Note, Uncovered};
use super::read::fault::ReadError;
use super::tools::ends::Ends;
use std::time::Duration;

#[derive(Debug)]
pub enum Fault {
    File(ReadError),
    /// With what is known to be wrong with the feeds.
    NothingToPlanOn(Vec<Note>),
    TableBesideFeed,
    /// Of one end or both.
    Places(Ends<Option<PlaceFault>>),
    /// Of a place that is no end of a trip.
    Lookup(PlaceFault),
    Trip(TripFault),
    Interrupted,
}

#[derive(Debug)]
pub enum TripFault {
    WalkSpeed(f64),
    WalkRadius(f64),
    Boarding(Duration),
    Margin(Duration),
    CallEndsFirst,
    CallToFitWithoutADeadline,
    CallToFitOutOfRange,
    CallDoesNotFit {
        length: Duration,
        window: Duration,
    },
    /// With each feed's name, and what is known to be wrong with the feeds.
    Uncovered(Vec<(String, Uncovered)>, Vec<Note>),
    LiveOfAnotherTimetable,
    /// The searches in the two directions disagree, which would be a fault of ours.
    Untraceable,
}
