//! Timetables as they are kept: flat tables, built once and shared by every trip.

use super::calendar::{Service, UnixTime, Validity, date_at, day_start};
use super::ids::{
    FeedId, FeedIds, PatternId, RouteId, RunId, SequencesId, ServiceId, StopId, TextId, TripId, ZoneId,
};
use super::patterns::{Colour, Pattern, Run, Seconds, Times, Vehicle};
use super::stays::Stays;
use super::stops::{Pathways, Stop, StopKind, Translated};
use super::transfers::{RideEnd, RuleIndex, Transfer, TransferRules};
use crate::plan::model::streets::{AnchorId, Anchors, Joiner, Terrain, joining};
use crate::plan::tools::geo::Grid;
use crate::plan::tools::strings::Strings;
use crate::plan::tools::threads::side_by_side;
use crate::plan::tools::{IdVec, Lists, Point};
use hashbrown::HashMap;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use std::ops::Range;
use std::sync::OnceLock;

#[derive(Default)]
pub struct Tables {
    pub feeds: IdVec<FeedId, Feed>,
    pub zones: IdVec<ZoneId, TimeZone>,
    pub agency_names: Vec<TextId>,
    pub stops: IdVec<StopId, Stop>,
    pub routes: IdVec<RouteId, Route>,
    pub trips: IdVec<TripId, FeedTrip>,
    pub services: IdVec<ServiceId, Service>,
    pub patterns: IdVec<PatternId, Pattern>,
    /// The times of the trips, one after another. Those of a pattern that keep one pace share theirs.
    pub times: Vec<Times>,
    /// The `stop_sequence` of each of a trip's visits. Trips of a pattern mostly share a list.
    pub sequences: IdVec<SequencesId, Box<[i64]>>,
    pub transfers: TransferRules,
    pub stays: Stays,
    pub pathways: Pathways,
    pub translations: Vec<(Translated, TextId)>,
    pub texts: Strings<TextId>,
    /// The texts that are not UTF-8.
    pub decoded: HashMap<TextId, String>,
    /// Those of each station, with any other part of it that trips call at.
    pub platforms: Lists<StopId, StopId>,
    pub entrances: Lists<StopId, StopId>,
    /// The patterns that call at each stop, and where along them.
    pub patterns_at: Lists<StopId, (PatternId, u32)>,
    pub runs_of: Lists<TripId, RunId>,
    /// With several feeds, the patterns with fixed times, by their line's name and their number of visits.
    pub patterns_by_line: HashMap<(TextId, usize), Vec<PatternId>>,
    /// These two are worked out when first needed.
    pub quickest_links: OnceLock<Links>,
    pub sailings: OnceLock<Vec<Sailing>>,
    /// The latest time of any run.
    pub longest_day: Seconds,
}

/// The least time between each two stops that a ride or a rule joins directly, listed at both of them.
#[derive(Default)]
pub struct Links {
    pub leaving: Lists<StopId, (StopId, Seconds)>,
    pub reaching: Lists<StopId, (StopId, Seconds)>,
}

/// A ferry's way from one stop to the next.
pub struct Sailing {
    pub route: RouteId,
    pub ends: [Point; 2],
}

pub struct Feed {
    /// That of its file or folder.
    pub name: String,
    /// Live data names things by these.
    pub ids: FeedIds,
    /// That of its first agency.
    pub zone: ZoneId,
    pub patterns: Range<usize>,
    pub routes: Range<usize>,
    /// The last of those, which is for extra runs that name none.
    pub nameless_route: RouteId,
    /// Those that have runs.
    pub services: Vec<ServiceId>,
    pub validity: Validity,
    /// The other feeds that are versions of it.
    pub versions: Vec<FeedId>,
}

/// A run on a day on which it runs.
#[derive(Clone, Copy)]
pub struct DatedRun {
    pub run: RunId,
    pub date: Date,
    pub day_start: UnixTime,
}

#[derive(PartialEq)]
pub struct Route {
    pub name: TextId,
    pub long_name: TextId,
    pub colour: Option<Colour>,
    /// Alerts may name its agency's id, and its `route_type`.
    pub agency: TextId,
    pub route_type: Option<u32>,
    pub vehicle: Vehicle,
    /// Whether its `route_type` says that it must be booked.
    pub is_on_demand: bool,
    pub zone: ZoneId,
}

/// A row of `trips.txt`. Its runs know its services.
#[derive(PartialEq)]
pub struct FeedTrip {
    pub id: TextId,
    pub route: RouteId,
    /// Live data may name a trip by its route, direction and start.
    pub direction: Option<u8>,
    /// Its `trip_short_name`, such as a train's number.
    pub name: TextId,
    pub headsign: TextId,
    pub shape: TextId,
    pub sequences: SequencesId,
    pub has_headways: bool,
    /// Its `wheelchair_accessible`. `None` if that says nothing.
    pub is_step_free: Option<bool>,
}

impl Tables {
    pub fn text(&self, id: TextId) -> &str {
        self.decoded.get(&id).map_or_else(|| self.texts.text(id), String::as_str)
    }

    pub fn add_zone(&mut self, zone: TimeZone) -> ZoneId {
        let known = self.zones.entries().find(|(_, known)| known.iana_name() == zone.iana_name());
        known.map(|(id, _)| id).unwrap_or_else(|| self.zones.push(zone))
    }

    pub fn stop_name(&self, stop: StopId) -> &str {
        self.text(self.stops[stop].name)
    }

    /// Whether any trip calls there.
    pub fn is_served(&self, stop: StopId) -> bool {
        !self.patterns_at.of(stop).is_empty()
    }

    /// Whether the feed says that a wheelchair cannot use it. That is not said of a station's inner nodes, though
    /// they take its word.
    #[inline]
    pub fn has_steps(&self, id: StopId) -> bool {
        let stop = &self.stops[id];
        stop.is_step_free == Some(false) && (!stop.kind.is_inner() || self.is_served(id))
    }

    /// The station that it is any part of, or else itself.
    pub fn station_of(&self, stop: StopId) -> StopId {
        let parent = |stop: StopId| self.stops[stop].parent.unwrap_or(stop);
        // A boarding area's parent is a platform.
        parent(parent(stop))
    }

    /// A station is all its platforms.
    pub fn with_platforms(&self, named: &[StopId]) -> Vec<StopId> {
        let mut stops = Vec::new();
        for &stop in named {
            let platforms = self.platforms.of(stop);
            stops.extend(platforms);
            if platforms.is_empty() || self.is_served(stop) {
                stops.push(stop);
            }
        }
        stops
    }

    /// The middle of those stops that have a position.
    pub fn centre_of(&self, stops: &[StopId]) -> Option<Point> {
        Point::centre(stops.iter().filter_map(|&stop| Some((self.stops[stop].point?, 1.0))))
    }

    /// The names of the lines that call at these stops or stations, the shortest first.
    pub fn lines_at(&self, named: &[StopId]) -> Vec<String> {
        let patterns = self.with_platforms(named).into_iter().flat_map(|stop| self.patterns_at.of(stop));
        let mut lines = Vec::from_iter(
            patterns.map(|&(pattern, _)| self.text(self.routes[self.patterns[pattern].route].name)),
        );
        lines.sort_unstable_by_key(|line| (line.len(), *line));
        lines.dedup();
        lines.into_iter().map(str::to_owned).collect()
    }

    #[inline]
    pub fn run(&self, id: RunId) -> &Run {
        &self.patterns[id.pattern].runs[id.index as usize]
    }

    pub fn feed_of(&self, pattern: &Pattern) -> FeedId {
        self.stops[pattern.visits[0].stop].feed
    }

    pub fn zone_of(&self, route: RouteId) -> &TimeZone {
        &self.zones[self.routes[route].zone]
    }

    /// `None` if it does not run on that day.
    pub fn dated(&self, run: RunId, date: Date) -> Option<DatedRun> {
        if !self.services[self.run(run).service].runs_on(date) {
            return None;
        }
        Some(DatedRun {
            run,
            date,
            day_start: day_start(date, self.zone_of(self.patterns[run.pattern].route))?,
        })
    }

    /// Those of a pattern with fixed times that leave its first stop then, on any day.
    pub fn runs_starting_at(&self, pattern: PatternId, start: Seconds) -> impl Iterator<Item = RunId> {
        let runs = &self.patterns[pattern].runs;
        let first = runs.partition_point(|run| self.first_departure(run) < start);
        let end = runs.partition_point(|run| self.first_departure(run) <= start);
        (first..end).map(move |index| RunId { pattern, index: index as u32 })
    }

    /// Whether any trip of a feed runs on a service day.
    pub fn has_service_on(&self, feed: FeedId, date: Date) -> bool {
        self.feeds[feed].services.iter().any(|&service| self.services[service].runs_on(date))
    }

    /// For a loose headway, the earliest.
    #[inline]
    pub fn times(&self, run: &Run, position: usize) -> Times {
        let Times { arrive, depart } = self.times[run.first_times as usize + position];
        Times { arrive: arrive + run.shift, depart: depart + run.shift }
    }

    /// At each visit, before the run's shift.
    pub fn all_times(&self, pattern: &Pattern, run: &Run) -> &[Times] {
        &self.times[run.first_times as usize..][..pattern.visits.len()]
    }

    /// From its first stop. For a loose headway, the earliest.
    pub fn first_departure(&self, run: &Run) -> Seconds {
        self.times(run, 0).depart
    }

    /// Whether these runs of one trip come from headways, so that only their starts tell them apart.
    pub fn are_from_headways(&self, runs: &[RunId]) -> bool {
        runs.iter().map(|&run| self.run(run)).any(|run| self.trips[run.trip].has_headways && run.shift != 0)
    }

    /// The latest that a run can be at a position.
    pub fn last_arrival(&self, run: &Run, position: usize) -> Seconds {
        self.times(run, position).arrive + (run.last_shift - run.shift) + run.headway
    }

    /// Whether anything may bar the quickest walk from one ride to the next, or stand in for it.
    pub fn has_rules_or_pathways(&self) -> bool {
        !self.transfers.is_empty() || !self.pathways.leaving.are_all_empty()
    }

    /// The rule for getting off one pattern at one stop, and on another at another.
    pub fn transfer(&self, off: (StopId, &Pattern), on: (StopId, &Pattern)) -> Transfer {
        let ride_end = |(stop, pattern): (StopId, &Pattern)| {
            let Pattern { route, named_trip, .. } = *pattern;
            RideEnd { stop, station: self.stops[stop].parent, route, named_trip }
        };
        self.transfers.between(ride_end(off), ride_end(on))
    }

    /// The stops that a rule joins to this one, or to its station, at any distance.
    pub fn partners<'a>(&'a self, side: &'a RuleIndex, stop: StopId) -> impl Iterator<Item = StopId> + 'a {
        let named = [stop].into_iter().chain(self.stops[stop].parent).flat_map(|here| side.partners.of(here));
        named.flat_map(|there| self.platforms.of(*there).iter().chain([there])).copied()
    }
}

// The dates that a feed covers.

#[derive(Clone, Copy, Debug)]
pub struct Coverage {
    /// The first and the last service day on which a trip runs.
    pub first: Date,
    pub last: Date,
    /// When the last trip ends, as a Unix time.
    end: i64,
}

impl Coverage {
    /// `None` if no trip of the feed ever runs.
    pub fn of(tables: &Tables, feed: &Feed) -> Option<Coverage> {
        let mut last_arrivals = IdVec::filled(None, tables.services.len());
        for pattern in &tables.patterns.0[feed.patterns.clone()] {
            for run in &pattern.runs {
                let arrival = tables.last_arrival(run, pattern.visits.len() - 1);
                last_arrivals[run.service] = last_arrivals[run.service].max(Some(arrival));
            }
        }
        let of_services = last_arrivals.entries().filter_map(|(service, &arrival)| {
            let arrival = i64::from(arrival?);
            let days = &tables.services[service];
            let (first, last) = (days.first_day_from(Date::MIN)?, days.last_day_until(Date::MAX)?);
            let end = day_start(last, &tables.zones[feed.zone]).map_or(i64::MAX, |start| start + arrival);
            Some(Coverage { first, last, end })
        });
        of_services.reduce(|a, b| Coverage {
            first: a.first.min(b.first),
            last: a.last.max(b.last),
            end: a.end.max(b.end),
        })
    }

    /// The day after the last counts too, if a trip runs on into it.
    pub fn has(&self, date: Date, zone: &TimeZone) -> bool {
        self.first <= date && (date <= self.last || date_at(self.end, zone) >= Some(date))
    }
}

// Where stops lie, and where they join the map.

#[derive(Default)]
pub struct StopLocations {
    /// The stops that can be walked to.
    pub grid: Grid<StopId>,
    pub anchors: Anchors,
    pub anchors_of: Lists<StopId, AnchorId>,
    pub stop_at: IdVec<AnchorId, StopId>,
}

impl StopLocations {
    pub fn new(tables: &Tables, terrain: Option<Terrain>) -> StopLocations {
        let is_open =
            |id| tables.pathways.access[id].opens_inwards || tables.pathways.access[id].opens_outwards;
        let walkable = tables.stops.entries().filter(|&(id, _)| is_open(id));
        let stops: Vec<(StopId, Point)> = walkable.filter_map(|(id, stop)| Some((id, stop.point?))).collect();
        let grid = Grid::new(stops.iter().map(|(id, point)| (*id, std::slice::from_ref(point))));
        let Some(terrain) = terrain else { return StopLocations { grid, ..StopLocations::default() } };

        let snap_every_other = |first: usize| {
            let mut snaps = Vec::new();
            for &(stop, point) in stops.iter().skip(first).step_by(2) {
                snaps.extend(
                    joining::snaps(terrain, point, joiner(tables, stop)).into_iter().map(|snap| (stop, snap)),
                );
            }
            snaps
        };
        let (even, odd) = side_by_side(|| snap_every_other(0), || snap_every_other(1));
        let stop_at: IdVec<AnchorId, StopId> = even.iter().chain(&odd).map(|&(stop, _)| stop).collect();
        StopLocations {
            grid,
            anchors: Anchors::new(terrain.map, even.iter().chain(&odd).map(|&(_, snap)| snap).collect()),
            anchors_of: Lists::new(
                tables.stops.len(),
                stop_at.entries().map(|(anchor, &stop)| (stop, anchor)),
            ),
            stop_at,
        }
    }
}

fn joiner(tables: &Tables, stop: StopId) -> Joiner {
    if tables.stops[stop].kind == StopKind::Entrance {
        return Joiner::Entrance;
    }
    let mut vehicles = tables
        .patterns_at
        .of(stop)
        .iter()
        .map(|&(pattern, _)| tables.routes[tables.patterns[pattern].route].vehicle);
    Joiner::Stop {
        may_be_underground: vehicles.any(|vehicle| matches!(vehicle, Vehicle::Subway | Vehicle::Rail)),
    }
}
