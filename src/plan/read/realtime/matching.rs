//! Which of the timetable's runs an update is about: its trip, and its day.

use super::message::{TripDescriptor, TripUpdate};
use crate::plan::model::timetable::{
    FeedId, FeedIds, PatternId, RouteId, RunId, Seconds, Tables, UnixTime, date_at, day_start,
};
use crate::plan::read::fault::{Measure, ReadError};
use crate::plan::read::gtfs::cells;
use crate::plan::tools::Lists;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use std::cell::{Cell, OnceCell};

/// A run that is further than this from a time is not the one that it is about.
const HALF_A_DAY: i64 = 12 * 3600;

/// The steps that working out when a day starts is worth.
const CALENDAR_STEPS: usize = 200;

pub struct Matcher<'a> {
    pub tables: &'a Tables,
    pub feed: FeedId,
    /// The file's.
    pub stamp: UnixTime,
    pub effort: &'a WorkLimit,
    patterns_of: OnceCell<Lists<RouteId, PatternId>>,
}

/// A run on a day on which it runs.
#[derive(Clone, Copy)]
pub struct DatedRun {
    pub run: RunId,
    pub date: Date,
    pub day_start: UnixTime,
}

impl<'a> Matcher<'a> {
    pub fn new(tables: &'a Tables, feed: FeedId, stamp: UnixTime, effort: &'a WorkLimit) -> Self {
        Matcher { tables, feed, stamp, effort, patterns_of: OnceCell::new() }
    }

    pub fn ids(&self) -> &'a FeedIds {
        &self.tables.feeds[self.feed].ids
    }

    pub fn zone(&self, route: RouteId) -> &'a TimeZone {
        &self.tables.zones[self.tables.routes[route].zone]
    }

    pub fn find(&self, update: &TripUpdate) -> Option<DatedRun> {
        let runs = self.runs_named(&update.trip);
        let found = self.on_its_day(&runs, update)?;
        let name = |run: RunId| (self.tables.run(run).trip, self.tables.run(run).shift);
        let is_a_rival =
            |&other: &RunId| name(other) != name(found.run) && self.on(other, found.date).is_some();
        (!runs.iter().any(is_a_rival)).then_some(found)
    }

    fn on_its_day(&self, runs: &[RunId], update: &TripUpdate) -> Option<DatedRun> {
        let start_date = &update.trip.start_date;
        let as_dated =
            cells::date(start_date).and_then(|date| runs.iter().find_map(|&run| self.on(run, date)));
        let without_a_time = || if start_date.is_empty() { self.nearest(runs, self.stamp) } else { as_dated };
        let Some(time) = update.first_time() else { return without_a_time() };

        if as_dated.is_some_and(|run| self.distance(&run, time) <= HALF_A_DAY) {
            return as_dated;
        }
        // A time that is near no run counts as absent, if it is over a day from the timetable.
        self.nearest(runs, time)
            .or_else(|| without_a_time().filter(|run| self.distance(run, time) > 2 * HALF_A_DAY))
    }

    /// Those with fixed times, of a trip that is named by its id.
    pub fn runs_of(&self, trip_id: &[u8]) -> Vec<RunId> {
        let runs = self.ids().trips.find(trip_id).map_or(&[][..], |trip| self.tables.runs_of.of(trip));
        self.effort.spend(runs.len());
        runs.iter().copied().filter(|run| !self.tables.patterns[run.pattern].is_loose).collect()
    }

    /// On any day.
    fn runs_named(&self, trip: &TripDescriptor) -> Vec<RunId> {
        let (tables, start) = (self.tables, cells::time(&trip.start_time));
        if !trip.trip_id.is_empty() {
            let mut runs = self.runs_of(&trip.trip_id);
            // Only among headways does the start say which run is meant. Elsewhere it is often wrong.
            if start.is_some() && tables.are_from_headways(&runs) {
                runs.retain(|&run| Some(self.start(run)) == start);
            }
            return runs;
        }
        let mut runs = Vec::new();
        for &pattern in
            self.ids().routes.find(&trip.route_id).map_or(&[][..], |route| self.patterns_of(route))
        {
            let count = tables.patterns[pattern].runs.len();
            self.effort.spend(count);
            runs.extend((0..count as u32).map(|index| RunId { pattern, index }).filter(|&run| {
                let direction = tables.trips[tables.run(run).trip].direction.zip(trip.direction);
                Some(self.start(run)) == start && direction.is_none_or(|(own, given)| u32::from(own) == given)
            }));
        }
        runs
    }

    fn patterns_of(&self, route: RouteId) -> &[PatternId] {
        let fixed = self.tables.patterns.entries().filter(|(_, pattern)| !pattern.is_loose);
        let by_route =
            || Lists::new(self.tables.routes.len(), fixed.map(|(id, pattern)| (pattern.route, id)));
        self.patterns_of.get_or_init(by_route).of(route)
    }

    pub fn start(&self, run: RunId) -> Seconds {
        self.tables.first_departure(self.tables.run(run))
    }

    fn end(&self, run: RunId) -> Seconds {
        self.tables.last_arrival(self.tables.run(run), self.tables.patterns[run.pattern].visits.len() - 1)
    }

    fn on(&self, run: RunId, date: Date) -> Option<DatedRun> {
        let zone = self.zone(self.tables.patterns[run.pattern].route);
        if !self.effort.spend(CALENDAR_STEPS)
            || !self.tables.services[self.tables.run(run).service].runs_on(date)
        {
            return None;
        }
        Some(DatedRun { run, date, day_start: day_start(date, zone)? })
    }

    /// From its timetabled span.
    fn distance(&self, dated: &DatedRun, time: UnixTime) -> i64 {
        let seconds = time - dated.day_start;
        (i64::from(self.start(dated.run)) - seconds).max(seconds - i64::from(self.end(dated.run))).max(0)
    }

    /// The earlier among equals.
    fn nearest(&self, runs: &[RunId], time: UnixTime) -> Option<DatedRun> {
        let mut near = Vec::new();
        for &run in runs {
            let zone = self.zone(self.tables.patterns[run.pattern].route);
            // An hour more on each side allows for a change of the clocks.
            let first = date_at(time - i64::from(self.end(run)) - HALF_A_DAY - 3600, zone);
            let last = date_at(time - i64::from(self.start(run)) + HALF_A_DAY + 3600, zone);
            let dates = std::iter::successors(first, |date| date.tomorrow().ok());
            near.extend(dates.take_while(|&date| Some(date) <= last).filter_map(|date| self.on(run, date)));
        }
        near.retain(|dated| self.distance(dated, time) <= HALF_A_DAY);
        near.into_iter().min_by_key(|dated| (self.distance(dated, time), dated.date))
    }
}

// A bound on the work and the memory that live files may take. A few bytes can name a trip of
// thousands of stops, or every line of a feed, so their size alone bounds neither.

/// Some seconds' worth. An update of 25 stops takes about 4,000.
const MOST_STEPS: u64 = 4_000_000_000;

/// What a byte that is kept is worth.
pub const BYTE: usize = 4;

#[derive(Default)]
pub struct WorkLimit(Cell<u64>);

impl WorkLimit {
    /// A step is about one comparison. False once there have been too many.
    pub fn spend(&self, steps: usize) -> bool {
        self.0.set(self.0.get().saturating_add(steps as u64));
        self.0.get() <= MOST_STEPS
    }

    pub fn check(&self) -> Result<(), ReadError> {
        if self.spend(0) { Ok(()) } else { Err(ReadError::too_large(MOST_STEPS, Measure::LiveSteps)) }
    }
}
