//! Which rides an alert is about, and when.

use super::runs::RunIdentity;
use super::{Layer, UnixTime};
use crate::plan::model::timetable::ids::{FeedId, RouteId, StopId};
use crate::plan::model::timetable::patterns::{Halting, Seconds, Times, Visit};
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
    position: usize,
    getting_on: bool,
    getting_off: bool,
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

impl Layer {
    pub fn selector(&self, closure: Closure) -> &Selector {
        &self.alerts[closure.alert].selectors[closure.selector]
    }

    /// Whether a closure that fits a run bars it at a stop where it is timetabled at `time`.
    pub fn bars(&self, closure: Closure, halt: Halt, time: UnixTime) -> bool {
        self.selector(closure).fits_halt(halt) && self.alerts[closure.alert].is_active(time, time)
    }

    /// `times` are the timetable's, and count from `origin`.
    pub fn barred_visits(
        &self,
        tables: &Tables,
        closures: &[Closure],
        run: &RunIdentity,
        (visits, times): (&[Visit], &[Times]),
        origin: UnixTime,
    ) -> Vec<Barred> {
        let fitting =
            Vec::from_iter(closures.iter().filter(|&&closure| self.selector(closure).fits_run(run)));
        if fitting.is_empty() {
            return Vec::new();
        }
        let barred = |(position, visit): (usize, &Visit)| {
            let halt = Halt::at(tables, visit.stop);
            let is_barred = |time: Seconds| {
                fitting.iter().any(|&&closure| self.bars(closure, halt, origin + i64::from(time)))
            };
            let (getting_on, getting_off) =
                (is_barred(times[position].depart), is_barred(times[position].arrive));
            (getting_on || getting_off).then_some(Barred { position, getting_on, getting_off })
        };
        visits.iter().enumerate().filter_map(barred).collect()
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
