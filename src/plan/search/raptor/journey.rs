//! What a search finds, as the traveller meets it.

use super::node::Node;
use super::query::TransitQuery;
use crate::plan::model::timetable::ids::RunId;
use crate::plan::model::timetable::transfers::Transfer;
use crate::plan::search::clock::{Moment, Outline};
use crate::plan::tools::ends::Ends;
use jiff::civil::Date;
use std::ops::Range;

pub struct TransitJourney {
    /// Its departure or its arrival, whichever was asked for.
    pub time: Moment,
    /// Which node of each end it uses.
    pub ends: Ends<Node>,
    pub rides: Vec<Ride>,
    pub longest_walk: Moment,
}

#[derive(Clone)]
pub struct Ride {
    pub run: RunId,
    pub service_day: Date,
    /// Positions along the pattern.
    pub on: usize,
    pub off: usize,
    pub aboard: Range<Moment>,
    /// How one comes to it from the ride before, or from the start.
    pub connection: Connection,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Connection {
    Change(Transfer),
    StayAboard,
}

impl Connection {
    pub const ORDINARY: Connection = Connection::Change(Transfer::Ordinary);
}

impl TransitJourney {
    /// Staying aboard makes one of two.
    pub fn ride_count(&self) -> usize {
        self.rides.iter().filter(|ride| ride.connection != Connection::StayAboard).count()
    }

    /// For one whose time is its departure.
    pub fn outline(&self, query: &TransitQuery) -> Outline {
        let is_quiet = |ride: &Ride| !query.allows_calls(ride.run.pattern);
        let mut times =
            Vec::from_iter(self.rides.iter().filter(|ride| is_quiet(ride)).map(|ride| ride.aboard.clone()));
        for (before, after) in self.rides.iter().zip(self.rides.iter().skip(1)) {
            if after.connection == Connection::StayAboard && (is_quiet(before) || is_quiet(after)) {
                times.push(before.aboard.end..after.aboard.start);
            }
        }
        Outline { depart: self.time, aboard: times }
    }
}
