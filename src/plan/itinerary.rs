//! A planned trip.

use super::geo::Point;
use crate::Mode;
use std::time::{Duration, SystemTime};

/// The journey that leaves as late as possible and, from there, arrives soonest.
///
/// Its legs follow one another in place and time. Times are exact to a millisecond.
#[derive(Clone, Debug)]
pub struct Itinerary {
    pub(super) places: [String; 2],
    pub(super) depart: SystemTime,
    pub(super) call_cost: Duration,
    pub(super) legs: Vec<Leg>,
    pub(super) notes: Vec<String>,
}

impl Itinerary {
    /// The start, spelled as in the map.
    pub fn from(&self) -> &str {
        &self.places[0]
    }

    /// The goal, spelled as in the map.
    pub fn to(&self) -> &str {
        &self.places[1]
    }

    /// The latest time to leave.
    pub fn depart(&self) -> SystemTime {
        self.depart
    }

    /// When the last leg ends, which may be well before the deadline.
    pub fn arrive(&self) -> SystemTime {
        self.legs.last().map_or(self.depart, Leg::end)
    }

    /// How much later one could leave if there were no calls.
    pub fn call_cost(&self) -> Duration {
        self.call_cost
    }

    /// The legs in order. No two in a row have the same mode.
    pub fn legs(&self) -> &[Leg] {
        &self.legs
    }

    /// Guesses that were made and that the traveller should know of, as sentences.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

/// A ride or a walk along any number of streets, or a wait. Boarding is a wait.
#[derive(Clone, Debug)]
pub struct Leg {
    pub(super) mode: Mode,
    pub(super) places: [String; 2],
    pub(super) start: SystemTime,
    pub(super) end: SystemTime,
    pub(super) streets: Vec<(String, Duration)>,
    pub(super) via: Vec<String>,
    pub(super) metres: Option<f64>,
    pub(super) path: Vec<Point>,
}

impl Leg {
    /// How the leg is spent.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// Where it starts, in words for people.
    pub fn from(&self) -> &str {
        &self.places[0]
    }

    /// Where it ends: the same place for a wait.
    pub fn to(&self) -> &str {
        &self.places[1]
    }

    /// When it starts.
    pub fn start(&self) -> SystemTime {
        self.start
    }

    /// When it ends.
    pub fn end(&self) -> SystemTime {
        self.end
    }

    /// The named streets in order, each with the time spent on it.
    pub fn streets(&self) -> impl Iterator<Item = (&str, Duration)> {
        self.streets.iter().map(|(name, time)| (&name[..], *time))
    }

    /// In a street table, the places passed between its two ends.
    pub fn via(&self) -> impl Iterator<Item = &str> {
        self.via.iter().map(String::as_str)
    }

    /// Its length, on a geographic map.
    pub fn metres(&self) -> Option<f64> {
        self.metres
    }

    /// Its line, on a geographic map: one point for a wait. Empty for a street table.
    pub fn path(&self) -> &[Point] {
        &self.path
    }
}
