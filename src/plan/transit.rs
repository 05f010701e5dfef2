//! What a timetable says of one ride.

use super::model::live::alerts::Halt;
use super::model::live::runs::{RunIdentity, RunKey};
use super::model::timetable::vehicle::Vehicle;
use super::tools::ends::Ends;
use std::ops::Range;
use std::time::SystemTime;

/// What a timetable says of one ride. Ids are spelled as in the feed.
#[derive(Clone, Debug)]
pub struct Transit {
    pub(super) route: String,
    pub(super) long_name: Option<String>,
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
    pub identity: RunIdentity<'static>,
    /// If it is on a run with fixed times, just as the timetable has it.
    pub run: Option<RunKey>,
    pub positions: Ends<usize>,
    pub halts: Ends<Halt>,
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
