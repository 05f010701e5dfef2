//! What an update is about: its feed, its trip, and its day.

use super::message::{EntitySelector, Message, TripDescriptor, TripUpdate};
use crate::plan::model::timetable::{
    DatedRun, Feed, FeedId, FeedIds, PatternId, RouteId, RunId, Seconds, Tables, TripId, UnixTime, date_at,
};
use crate::plan::read::fault::{Measure, ReadError};
use crate::plan::read::gtfs::cells;
use crate::plan::tools::{Id, Lists};
use hashbrown::HashSet;
use jiff::civil::Date;
use std::cell::{Cell, OnceCell};
use std::cmp::Reverse;

/// A run that is further than this from a time is not the one that it is about.
const HALF_A_DAY: i64 = 12 * 3600;

/// The steps that working out when a day starts is worth.
const CALENDAR_STEPS: usize = 200;

/// The steps that looking up an id is worth.
const LOOKUP_STEPS: usize = 20;

/// Fits one file to one feed.
pub struct Matcher<'a> {
    pub tables: &'a Tables,
    pub feed: FeedId,
    /// An index into the layer's files.
    pub file: usize,
    /// The file's.
    pub stamp: UnixTime,
    pub effort: &'a WorkLimit,
    patterns_of: OnceCell<Lists<RouteId, PatternId>>,
    agencies: OnceCell<HashSet<&'a [u8]>>,
}

impl<'a> Matcher<'a> {
    pub fn new(
        tables: &'a Tables,
        feed: FeedId,
        file: usize,
        stamp: UnixTime,
        effort: &'a WorkLimit,
    ) -> Self {
        Matcher { tables, feed, file, stamp, effort, patterns_of: OnceCell::new(), agencies: OnceCell::new() }
    }

    fn own_feed(&self) -> &'a Feed {
        &self.tables.feeds[self.feed]
    }

    pub fn ids(&self) -> &'a FeedIds {
        &self.own_feed().ids
    }

    pub fn knows_agency(&self, id: &[u8]) -> bool {
        let routes = &self.tables.routes.0[self.own_feed().routes.clone()];
        let agencies = || routes.iter().map(|route| self.tables.texts.bytes(route.agency)).collect();
        !id.is_empty() && self.agencies.get_or_init(agencies).contains(id)
    }

    /// `time` is one at which the run is said to be at a stop.
    pub fn find(&self, trip: &TripDescriptor, time: Option<UnixTime>) -> Option<DatedRun> {
        let only_one = |runs: Vec<RunId>| {
            let found = self.on_its_day(&runs, &trip.start_date, time)?;
            let name = |run: RunId| (self.tables.run(run).trip, self.tables.run(run).shift);
            let is_a_rival =
                |&other: &RunId| name(other) != name(found.run) && self.on(other, found.date).is_some();
            (!runs.iter().any(is_a_rival)).then_some(found)
        };
        let start = cells::time(&trip.start_time);
        let runs =
            self.trips_called(&trip.trip_id).into_iter().flat_map(|id| self.runs_of(id, start.as_slice()));
        let by_its_id = only_one(runs.collect());
        if by_its_id.is_some() || self.ids().trips.find(&trip.trip_id).is_some() {
            return by_its_id;
        }
        only_one(self.runs_by_route(trip, start?))
    }

    fn on_its_day(&self, runs: &[RunId], start_date: &[u8], time: Option<UnixTime>) -> Option<DatedRun> {
        let as_dated =
            cells::date(start_date).and_then(|date| runs.iter().find_map(|&run| self.on(run, date)));
        let without_a_time = || if start_date.is_empty() { self.nearest(runs, self.stamp) } else { as_dated };
        let Some(time) = time else { return without_a_time() };

        if as_dated.is_some_and(|run| self.distance(&run, time) <= HALF_A_DAY) {
            return as_dated;
        }
        // A time that is near no run counts as absent, if it is over a day from the timetable.
        self.nearest(runs, time)
            .or_else(|| without_a_time().filter(|run| self.distance(run, time) > 2 * HALF_A_DAY))
    }

    /// The trip with this id; or else those whose ids end with it, after a sign.
    pub fn trips_called(&self, id: &[u8]) -> Vec<TripId> {
        let trips = &self.ids().trips;
        let known = trips.find(id);
        if known.is_some() || id.is_empty() {
            return Vec::from_iter(known);
        }
        let has_a_sign_before = |&trip: &TripId| {
            let whole = trips.spelling(trip);
            let before = whole[whole.len() - id.len() - 1];
            before.is_ascii_punctuation() || before == b' '
        };
        trips
            .ending_with(id)
            .take_while(|_| self.effort.spend(LOOKUP_STEPS))
            .filter(has_a_sign_before)
            .collect()
    }

    /// The same, if there is only one on a day. A trip whose own id it is need not run then.
    pub fn trip_called(&self, id: &[u8], date: Date) -> Option<TripId> {
        let mut trips = self.trips_called(id);
        if self.ids().trips.find(id).is_none() {
            trips
                .retain(|&trip| self.tables.runs_of.of(trip).iter().any(|&run| self.on(run, date).is_some()));
        }
        if let [only] = trips[..] { Some(only) } else { None }
    }

    /// Those with fixed times, on any day. Only among headways do `starts` say which are meant, if there are any:
    /// elsewhere they are often wrong.
    pub fn runs_of(&self, trip: TripId, starts: &[Seconds]) -> Vec<RunId> {
        let all = self.tables.runs_of.of(trip).iter().copied();
        let mut runs = Vec::from_iter(all.filter(|run| !self.tables.patterns[run.pattern].is_loose));
        self.effort.spend(runs.len() * (1 + starts.len()));
        if !starts.is_empty() && self.tables.are_from_headways(&runs) {
            runs.retain(|&run| starts.contains(&self.start(run)));
        }
        runs
    }

    /// Those with a start, and with the route and any direction that are given, on any day.
    fn runs_by_route(&self, trip: &TripDescriptor, start: Seconds) -> Vec<RunId> {
        let tables = self.tables;
        let patterns =
            self.ids().routes.find(&trip.route_id).map_or(&[][..], |route| self.patterns_of(route));
        let goes_that_way = |&run: &RunId| {
            let directions = tables.trips[tables.run(run).trip].direction.zip(trip.direction);
            directions.is_none_or(|(own, given)| u32::from(own) == given)
        };
        let runs =
            Vec::from_iter(patterns.iter().flat_map(|&pattern| tables.runs_starting_at(pattern, start)));
        self.effort.spend(LOOKUP_STEPS * patterns.len() + runs.len());
        runs.into_iter().filter(goes_that_way).collect()
    }

    fn patterns_of(&self, route: RouteId) -> &[PatternId] {
        let own =
            self.own_feed().patterns.clone().map(PatternId::new).map(|id| (id, &self.tables.patterns[id]));
        let fixed = own.filter(|(_, pattern)| !pattern.is_loose).map(|(id, pattern)| (pattern.route, id));
        self.patterns_of.get_or_init(|| Lists::new(self.tables.routes.len(), fixed)).of(route)
    }

    pub fn start(&self, run: RunId) -> Seconds {
        self.tables.first_departure(self.tables.run(run))
    }

    fn end(&self, run: RunId) -> Seconds {
        self.tables.last_arrival(self.tables.run(run), self.tables.patterns[run.pattern].visits.len() - 1)
    }

    pub fn on(&self, run: RunId, date: Date) -> Option<DatedRun> {
        if self.effort.spend(CALENDAR_STEPS) { self.tables.dated(run, date) } else { None }
    }

    /// From its timetabled span.
    fn distance(&self, dated: &DatedRun, time: UnixTime) -> i64 {
        let seconds = time - dated.day_start;
        (i64::from(self.start(dated.run)) - seconds).max(seconds - i64::from(self.end(dated.run))).max(0)
    }

    /// The earlier among equals.
    pub fn nearest(&self, runs: &[RunId], time: UnixTime) -> Option<DatedRun> {
        let mut near = Vec::new();
        for &run in runs {
            let zone = self.tables.zone_of(self.tables.patterns[run.pattern].route);
            // An hour more on each side allows for a change of the clocks.
            let first = date_at(time - i64::from(self.end(run)) - HALF_A_DAY - 3600, zone);
            let last = date_at(time - i64::from(self.start(run)) + HALF_A_DAY + 3600, zone);
            let dates = std::iter::successors(first, |date| date.tomorrow().ok());
            near.extend(dates.take_while(|&date| Some(date) <= last).filter_map(|date| self.on(run, date)));
        }
        near.retain(|dated| self.distance(dated, time) <= HALF_A_DAY);
        near.into_iter().min_by_key(|dated| (self.distance(dated, time), dated.date))
    }

    /// The patterns of other feeds that may have the same vehicles as this one.
    pub fn patterns_alongside(&self, pattern: PatternId) -> Vec<PatternId> {
        let pattern = &self.tables.patterns[pattern];
        let alongside = self.tables.patterns_alongside(pattern);
        self.effort.spend(alongside.len() * (3 * CALENDAR_STEPS + LOOKUP_STEPS * pattern.visits.len()));
        alongside
    }

    /// A run, and then its twins in other feeds.
    pub fn with_twins(&self, dated: DatedRun) -> Vec<DatedRun> {
        [vec![dated], self.tables.twins_among(&self.patterns_alongside(dated.run.pattern), dated)].concat()
    }
}

// Which feeds a part of a file may be about.

/// The ids that a file, or a part of one, names. Some may be empty.
#[derive(Default)]
pub struct Named<'a> {
    pub trips: Vec<&'a [u8]>,
    pub routes: Vec<&'a [u8]>,
    pub stops: Vec<&'a [u8]>,
    pub agencies: Vec<&'a [u8]>,
}

impl<'a> Named<'a> {
    pub fn add_update(&mut self, update: &'a TripUpdate) {
        self.trips.push(&update.trip.trip_id);
        self.routes.push(&update.trip.route_id);
        self.stops.extend(update.stops.iter().map(|stop| &*stop.stop_id));
    }

    pub fn add_selector(&mut self, selector: &'a EntitySelector) {
        self.trips.push(&selector.trip.trip_id);
        self.routes.extend([&*selector.route_id, &*selector.trip.route_id]);
        self.stops.push(&selector.stop_id);
        self.agencies.push(&selector.agency_id);
    }

    /// Each once.
    fn in_message(message: &'a Message) -> Self {
        let mut named = Named::default();
        message.updates.iter().for_each(|update| named.add_update(update));
        message
            .alerts
            .iter()
            .flat_map(|alert| &alert.selectors)
            .for_each(|selector| named.add_selector(selector));
        named.trips.extend(message.detours.iter().flat_map(|detour| &detour.trip_ids).map(|id| &**id));
        for ids in [&mut named.trips, &mut named.routes, &mut named.stops, &mut named.agencies] {
            ids.sort_unstable();
            ids.dedup();
        }
        named
    }

    fn known_trips(&self, matcher: &Matcher) -> usize {
        self.trips.iter().filter(|id| matcher.ids().trips.find(id).is_some()).count()
    }

    /// How many of its trips, routes and stops a feed knows.
    fn known_ids(&self, matcher: &Matcher) -> usize {
        matcher.effort.spend(LOOKUP_STEPS * (self.trips.len() + self.routes.len() + self.stops.len()));
        self.known_trips(matcher)
            + self.routes.iter().filter(|id| matcher.ids().routes.find(id).is_some()).count()
            + self.stops.iter().filter(|id| matcher.ids().stops.find(id).is_some()).count()
    }

    fn has_a_known_agency(&self, matcher: &Matcher) -> bool {
        self.agencies.iter().any(|id| matcher.knows_agency(id))
    }
}

/// One for each feed. The feed that a file is likeliest to be about comes first.
pub struct Matchers<'a>(pub Vec<Matcher<'a>>);

impl<'a> Matchers<'a> {
    /// By how many of the file's ids they know. Among equals, those that were named before it, from the last, and
    /// then the others.
    pub fn ranked(mut matchers: Vec<Matcher<'a>>, message: &Message, feeds_before: usize) -> Self {
        if matchers.len() > 1 {
            let named = Named::in_message(message);
            matchers.sort_by_cached_key(|matcher| {
                let (known, place) = (named.known_ids(matcher), matcher.feed.position() as i64);
                // Alerts for a whole agency name nothing else.
                let has_agency = known == 0 && named.has_a_known_agency(matcher);
                Reverse((
                    known,
                    has_agency,
                    if matcher.feed.position() < feeds_before { place } else { -1 - place },
                ))
            });
        }
        Matchers(matchers)
    }

    /// Those that a part may be about, the likeliest first. `name` gives its ids.
    pub fn knowing<'n>(&self, name: impl FnOnce(&mut Named<'n>)) -> Vec<&Matcher<'a>> {
        if let [only] = &self.0[..] {
            return vec![only];
        }
        let mut named = Named::default();
        name(&mut named);
        let known = |matcher| named.known_ids(matcher) + usize::from(named.has_a_known_agency(matcher));
        let mut scored = Vec::from_iter(self.0.iter().map(|matcher| (known(matcher), matcher)));
        scored.sort_by_key(|&(known, _)| Reverse(known));
        // A feed that knows far fewer than another has them by chance, unless it is a version of that one.
        let (most, best) = scored[0];
        scored.retain(|&(known, matcher)| {
            known == most || 2 * known > most || best.own_feed().versions.contains(&matcher.feed)
        });
        scored.sort_by_key(|&(_, matcher)| Reverse(named.known_trips(matcher)));
        scored.into_iter().map(|(_, matcher)| matcher).collect()
    }
}

/// What `find` gives for the first of these feeds in which it finds something, and which is the version for that
/// `day`; or with no such version, for the first at all.
pub fn first_found<'m, 'a, T>(
    matchers: &[&'m Matcher<'a>],
    find: impl Fn(&Matcher) -> Option<T>,
    day: impl Fn(&T) -> Date,
) -> Option<(&'m Matcher<'a>, T)> {
    let mut first = None;
    for &matcher in matchers {
        let Some(found) = find(matcher) else { continue };
        if matcher.tables.is_current(matcher.feed, day(&found)) {
            return Some((matcher, found));
        }
        first.get_or_insert((matcher, found));
    }
    first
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
