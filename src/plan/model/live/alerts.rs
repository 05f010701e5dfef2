//! Which rides an alert is about, and when.

use super::runs::RunIdentity;
use crate::plan::model::timetable::calendar::UnixTime;
use crate::plan::model::timetable::ids::{FeedId, RouteId, StopId};
use crate::plan::model::timetable::patterns::{Halting, Seconds, Visit};
use crate::plan::model::timetable::tables::Tables;
use jiff::civil::Date;
use std::ops::Range;

pub struct AlertScope {
    /// There is one at least.
    pub periods: Vec<Range<UnixTime>>,
    pub selectors: Vec<Selector>,
}

/// It fits if every part that it has does.
pub struct Selector {
    pub feed: FeedId,
    /// In order: those of its agency, route and kind of route.
    pub routes: Option<Vec<RouteId>>,
    pub trip_id: Option<Box<[u8]>>,
    pub direction: Option<u32>,
    pub date: Option<Date>,
    pub start: Option<Seconds>,
    pub stop: Option<StopId>,
}

/// One of the selectors by which an alert stops people getting on and off. Both are indexes.
#[derive(Clone, Copy, PartialEq)]
pub struct Closure {
    pub alert: usize,
    pub selector: usize,
}

/// A stop, with the station whose alerts count for it too.
#[derive(Clone, Copy, Debug)]
pub struct Halt {
    pub stop: StopId,
    pub station: Option<StopId>,
}

/// Where along a run a closure bars the way on, off, or both.
#[derive(Clone, Copy, PartialEq)]
pub struct Barred {
    pub position: usize,
    pub getting_on: bool,
    pub getting_off: bool,
}

impl Halt {
    pub fn at(tables: &Tables, stop: StopId) -> Halt {
        Halt { stop, station: tables.stops[stop].parent }
    }
}

impl AlertScope {
    /// At some time from `first` to `last`, both included.
    pub fn is_active(&self, first: UnixTime, last: UnixTime) -> bool {
        self.periods.iter().any(|period| period.start <= last && first < period.end)
    }
}

impl Selector {
    pub fn fits_route(&self, feed: FeedId, route: RouteId) -> bool {
        self.feed == feed && self.routes.as_ref().is_none_or(|routes| routes.binary_search(&route).is_ok())
    }

    pub fn fits_run(&self, run: &RunIdentity) -> bool {
        self.fits_route(run.feed, run.route)
            && self.trip_id.as_deref().is_none_or(|id| *id == *run.trip_id)
            && self.direction.zip(run.direction).is_none_or(|(named, own)| named == u32::from(own))
            && self.date.is_none_or(|date| date == run.date)
            && self.start.zip(run.start).is_none_or(|(named, own)| named == own)
    }

    pub fn fits_halt(&self, halt: Halt) -> bool {
        self.stop.is_none_or(|named| named == halt.stop || Some(named) == halt.station)
    }
}

pub fn close(visits: &mut [Visit], barred: &[Barred]) {
    for &Barred { position, getting_on, getting_off } in barred {
        if getting_on {
            visits[position].pickup = Halting::Never;
        }
        if getting_off {
            visits[position].drop_off = Halting::Never;
        }
    }
}
