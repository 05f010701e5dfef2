//! A planned trip.

use super::chosen::{Chosen, Step, unix_millis};
use super::model::live::{Halt, RunIdentity, RunKey};
use super::model::timetable::{Colour, StopId, Vehicle};
use super::notes::Notes;
use super::tools::geo::length;
use super::tools::{Ends, Point};
use crate::engine::journey::Mode;
use std::ops::Range;
use std::time::{Duration, SystemTime};

/// The journey that leaves as late as possible and, from there, arrives soonest. On a
/// timetable, fewer rides come before a sooner arrival.
///
/// Its legs follow one another in place and time. Times are exact to a millisecond.
#[derive(Clone, Debug)]
pub struct Itinerary {
    pub(super) places: Ends<String>,
    pub(super) depart: SystemTime,
    pub(super) call_cost: Duration,
    pub(super) legs: Vec<Leg>,
    pub(crate) notes: Notes,
    pub(super) fewer_rides: Vec<(usize, SystemTime)>,
    pub(crate) chosen: Chosen,
}

impl Itinerary {
    /// With no notes, and as if its calls cost nothing. It is remembered by the `steps`.
    pub(super) fn new(
        places: Ends<String>,
        depart: SystemTime,
        legs: Vec<Leg>,
        steps: Vec<Step>,
    ) -> Itinerary {
        let arrive = legs.last().map_or(depart, Leg::end);
        Itinerary {
            places,
            depart,
            call_cost: Duration::ZERO,
            legs,
            notes: Notes::default(),
            fewer_rides: Vec::new(),
            chosen: Chosen { depart: unix_millis(depart), arrive: unix_millis(arrive), steps },
        }
    }

    /// The start, spelled as in the map.
    pub fn from(&self) -> &str {
        &self.places.start
    }

    /// The goal, spelled as in the map.
    pub fn to(&self) -> &str {
        &self.places.goal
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

    /// The legs in order. No two in a row have the same mode, so on a timetable a wait of no
    /// length may stand between two rides.
    pub fn legs(&self) -> &[Leg] {
        &self.legs
    }

    /// Guesses that were made and that the traveller should know of, as sentences.
    pub fn notes(&self) -> &[String] {
        self.notes.sentences()
    }

    /// On a timetable, the latest departure with each smaller number of rides, fewest first.
    /// A number is left out if it gains nothing over a smaller one.
    pub fn fewer_rides(&self) -> impl ExactSizeIterator<Item = (usize, SystemTime)> + '_ {
        self.fewer_rides.iter().copied()
    }
}

/// A ride or a walk along any number of streets, or a wait. Boarding is a wait.
#[derive(Clone, Debug)]
pub struct Leg {
    pub(super) mode: Mode,
    pub(super) places: Ends<String>,
    pub(super) start: SystemTime,
    pub(super) end: SystemTime,
    pub(super) streets: Vec<(String, Duration)>,
    /// For each of the streets, its part of the path.
    pub(crate) street_paths: Vec<Range<usize>>,
    pub(super) via: Vec<String>,
    pub(super) metres: Option<f64>,
    pub(super) path: Vec<Point>,
    pub(super) transit: Option<Transit>,
    /// For a wait: whether it is no more than the boarding time.
    pub(crate) is_only_boarding: bool,
    /// For a walk: the named entrance by which it leaves a station, and the one by which it goes into one.
    pub(crate) entrances: Ends<Option<String>>,
    /// These two are only filled in for a step-free trip. A stop that is in no station counts as one.
    pub(crate) lifts: Vec<Lift>,
    pub(super) stations: Vec<StopId>,
}

impl Leg {
    /// How the leg is spent.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// Where it starts, in words for people.
    pub fn from(&self) -> &str {
        &self.places.start
    }

    /// Where it ends: the same place for a wait.
    pub fn to(&self) -> &str {
        &self.places.goal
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

    /// The places of a street table, or the stops of a timetable, between its two ends.
    pub fn via(&self) -> impl Iterator<Item = &str> {
        self.via.iter().map(String::as_str)
    }

    /// Its length, on a geographic map, as far as that is known.
    pub fn metres(&self) -> Option<f64> {
        self.metres
    }

    /// Its line, on a geographic map: one point for a wait. Empty for a street table. It
    /// leaves out any stop for which a feed gives no position.
    pub fn path(&self) -> &[Point] {
        &self.path
    }

    /// For a ride on a timetable: its line, vehicle and stops.
    pub fn transit(&self) -> Option<&Transit> {
        self.transit.as_ref()
    }

    pub(super) fn new(mode: Mode, places: Ends<String>, start: SystemTime, end: SystemTime) -> Leg {
        let (streets, via, path) = (Vec::new(), Vec::new(), Vec::new());
        let entrances = Ends { start: None, goal: None };
        Leg {
            mode,
            places,
            start,
            end,
            streets,
            street_paths: Vec::new(),
            via,
            metres: None,
            path,
            transit: None,
            is_only_boarding: false,
            entrances,
            lifts: Vec::new(),
            stations: Vec::new(),
        }
    }

    /// Adds the next piece of its way.
    pub(super) fn extend(&mut self, street: Option<&str>, time: Duration, path: &[Point]) {
        let start = self.path.len().saturating_sub(1);
        match (street, self.streets.last_mut().zip(self.street_paths.last_mut())) {
            (Some(name), Some(((last, total), part))) if last == name => {
                *total += time;
                part.end = start + path.len();
            }
            (Some(name), _) => {
                self.streets.push((name.to_owned(), time));
                self.street_paths.push(start..start + path.len());
            }
            (None, _) => {}
        }
        if !path.is_empty() {
            self.path.pop();
            self.path.extend(path);
            self.metres = Some(self.metres.unwrap_or(0.0) + length(path));
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Lift {
    /// Between two named parts of a station.
    InAStation(Ends<String>),
    OnTheMap {
        street: Option<String>,
        at: Point,
    },
}

/// What a timetable says of one ride. Ids are spelled as in the feed.
#[derive(Clone, Debug)]
pub struct Transit {
    pub(super) route: String,
    pub(super) long_name: Option<String>,
    /// If that is not its short name.
    pub(crate) name_on_signs: Option<String>,
    pub(crate) colour: Option<Colour>,
    pub(super) headsign: String,
    pub(super) vehicle: Vehicle,
    pub(super) trip_id: String,
    pub(super) from_stop_id: String,
    pub(super) to_stop_id: String,
    pub(super) trip_name: Option<String>,
    pub(super) from_platform: Option<String>,
    pub(super) to_platform: Option<String>,
    pub(super) is_estimated: bool,
    pub(super) stays_aboard: bool,
    pub(super) is_step_free: Option<bool>,
    pub(super) prediction: Option<Prediction>,
    pub(super) facts: RideFacts,
}

#[derive(Clone, Debug)]
pub struct Prediction {
    pub scheduled: Range<SystemTime>,
    pub expected: Range<SystemTime>,
}

/// What live data knows a ride by.
#[derive(Clone, Debug)]
pub struct RideFacts {
    /// Its own, and then those in any other feeds that have the same vehicle.
    pub names: Vec<RideName>,
    /// If it is on a run with fixed times, just as the timetable has it.
    pub run: Option<RunKey>,
    pub positions: Ends<usize>,
    /// Whether its trip takes no vehicle with steps.
    pub must_be_step_free: bool,
}

/// All that an alert can name a ride by, in one feed.
#[derive(Clone, Debug)]
pub struct RideName {
    pub identity: RunIdentity<'static>,
    /// From its first stop to its last.
    pub halts: Vec<Halt>,
}

impl Transit {
    /// The line's short name, or else its long one. It is empty for an extra run of no known line.
    pub fn route(&self) -> &str {
        &self.route
    }

    /// The line's long name, if another line has the same short one.
    pub fn long_name(&self) -> Option<&str> {
        self.long_name.as_deref()
    }

    /// Where the vehicle says that it goes, or else its last stop; on a loop, its furthest.
    pub fn headsign(&self) -> &str {
        &self.headsign
    }

    /// The kind of vehicle.
    pub fn vehicle(&self) -> Vehicle {
        self.vehicle
    }

    /// The feed's trip.
    pub fn trip_id(&self) -> &str {
        &self.trip_id
    }

    /// The stop where one gets on.
    pub fn from_stop_id(&self) -> &str {
        &self.from_stop_id
    }

    /// The stop where one gets off.
    pub fn to_stop_id(&self) -> &str {
        &self.to_stop_id
    }

    /// What passengers know this one trip by, such as a train's number.
    pub fn trip_name(&self) -> Option<&str> {
        self.trip_name.as_deref()
    }

    /// The platform where one gets on, such as `23b`.
    pub fn from_platform(&self) -> Option<&str> {
        self.from_platform.as_deref()
    }

    /// The platform where one gets off.
    pub fn to_platform(&self) -> Option<&str> {
        self.to_platform.as_deref()
    }

    /// Whether a time is interpolated, is marked as approximate, or comes from a loose headway.
    pub fn is_estimated(&self) -> bool {
        self.is_estimated
    }

    /// Whether it goes on from the ride before, with no need to get off. The two count as one ride.
    pub fn stays_aboard(&self) -> bool {
        self.stays_aboard
    }

    /// `Some(true)` if the vehicle, and the stops where one gets on and off, are all said to be fit for a wheelchair.
    /// `Some(false)` if any is said not to be, and `None` if that is not known.
    pub fn is_step_free(&self) -> Option<bool> {
        self.is_step_free
    }

    /// For a ride on an extra run, or on one with a [live](super::Trip::live) prediction: when it
    /// leaves and arrives by the timetable. The leg's own times are those that are counted on.
    pub fn scheduled(&self) -> Option<Range<SystemTime>> {
        self.prediction.as_ref().map(|prediction| prediction.scheduled.clone())
    }

    /// For the same rides: when it is predicted to leave and to arrive.
    pub fn expected(&self) -> Option<Range<SystemTime>> {
        self.prediction.as_ref().map(|prediction| prediction.expected.clone())
    }
}
