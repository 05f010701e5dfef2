//! One trip on a timetable: its journey and others, or the reason that it has none.

pub mod avoiding;
pub mod feeds;
mod fitting;
mod following;
mod journeys;
mod legs;
mod marks;
mod others;
mod reasons;
mod rides;

use super::error::Error;
use super::itinerary::Itinerary;
use super::model::places::ends::{TripEnd, nearest_stop, on_timetable};
use super::model::places::gazetteer::Gazetteer;
use super::model::timetable::{FeedId, StopLocations, Tables, doubts};
use super::notes::Note;
use super::place::Place;
use super::router::{Departures, Following, Kept, Router, Routing, Work};
use super::search::Interrupted;
use super::search::clock::{CallTimes, DAY, MINUTE, Moment, Spans, unix_time};
use super::search::raptor::Searcher;
use super::search::raptor::days::{self, DayCache};
use super::search::raptor::footpath_cache::Walker;
use super::search::raptor::footpaths::{FootpathMemory, Footpaths, Ground, Node};
use super::search::raptor::labels::RaptorMemory;
use super::search::raptor::live_patterns::Outlook;
use super::search::raptor::query::{Avoided, Constraints, TransitQuery};
use super::search::raptor::schedule::Schedule;
use super::tools::Ends;
use super::trip::Trip;
use feeds::Feeds;
use jiff::Timestamp;
use journeys::TimetableTrip;
use std::cell::RefCell;
use std::ops::Range;
use std::time::{Duration, SystemTime};

/// What one trip leaves to the next on the same timetable.
#[derive(Default)]
pub struct TripMemory {
    search: RaptorMemory,
    footpaths: FootpathMemory,
    /// Kept apart, since the two kinds of trip may take turns.
    step_free_footpaths: FootpathMemory,
    days: DayCache,
}

pub fn with_router<R>(
    feeds: &Feeds,
    gazetteer: Gazetteer,
    locations: &StopLocations,
    trip: &Trip,
    memory: &mut TripMemory,
    work: impl Work<R>,
) -> Result<R, Error> {
    // A feed's times are whole seconds, and must stay so when they count from the deadline.
    let deadline = unix_time(trip.deadline);
    let trip =
        &Trip { deadline: SystemTime::UNIX_EPOCH + Duration::from_secs(deadline as u64), ..trip.clone() };

    let (tables, is_step_free) = (&feeds.tables, trip.is_step_free());
    let terrain = gazetteer.sources.map.map(|map| map.terrain(is_step_free));
    let ends = &trip
        .places
        .try_map(|text| gazetteer.find_then(text, |place| on_timetable(tables, terrain, place)))?;
    let doors = Footpaths::door_nodes(tables);
    let nodes = |end: &TripEnd, door| match end.door {
        Some(_) => vec![door],
        None => end.stops.iter().map(|&stop| Node::of(stop)).collect(),
    };
    let walker = Walker {
        kilometres_per_hour: trip.walk_speed,
        radius: trip.walk_radius,
        // With no ferries, the footpaths that are kept still hold.
        shuns_ferries: trip.must_be_sure && !doubts::sailings(tables).is_empty(),
        is_step_free,
    };
    let ground = Ground { tables, locations, terrain, walker };
    let kept = if is_step_free { &mut memory.step_free_footpaths } else { &mut memory.footpaths };
    kept.prepare(ground, &trip.interrupt)?;
    let outlook = trip.live.as_ref().map(|live| Outlook {
        layer: &live.layer,
        kept: &live.patterns,
        now: unix_time(trip.now.unwrap_or(live.now)),
        trusts_delays: trip.trusts_delays,
        deadline,
    });
    let days = days::around(tables, searched_times(trip), deadline, &mut memory.days);
    let doors_of_ends = ends.map(|end| end.door.as_ref());
    let query = &TransitQuery {
        tables,
        schedule: Schedule::new(tables, &days, outlook, &trip.interrupt)?,
        footpaths: Footpaths::new(ground, doors_of_ends, kept, !trip.is_followed),
        days,
        ends: Ends { start: nodes(&ends.start, doors.start), goal: nodes(&ends.goal, doors.goal) },
        boarding: trip.boarding_or(2 * MINUTE),
        talk_on: &trip.talk_on,
        doubtful_patterns: trip.must_be_sure.then(RefCell::default),
        interrupt: &trip.interrupt,
    };
    let searcher = Searcher::new(query, &mut memory.search);
    let avoided = Avoided { routes: &avoiding::routes(tables, &trip.avoided)?, steps: is_step_free };
    work(&mut TimetableTrip { feeds, trip, ends, avoided, searcher, without_calls: None }, trip)
}

/// By the timetable, no ride that any of a trip's searches may take is outside these.
fn searched_times(trip: &Trip) -> Range<Moment> {
    let (before, after) = match (trip.listed.is_some() || trip.is_followed, trip.wants_alternatives) {
        (true, _) => (DAY, DAY),
        (false, true) => (others::MOST_TIME_LOST, DAY),
        (false, false) => (0, 0),
    };
    // A live run may be up to a day off its timetable, and an extra one start a day after its service day.
    let leeway = if trip.live.is_some() { DAY } else { 0 };
    trip.earliest_departure().unwrap_or(-DAY) - before - 2 * leeway..after + leeway
}

impl Router for TimetableTrip<'_> {
    fn places(&self) -> Ends<Place> {
        self.ends.map(|end| Place { name: end.name.clone(), point: end.point })
    }

    fn notes(&self) -> Vec<Note> {
        let deadline = unix_time(self.trip.deadline + self.trip.margin);
        let on_places = self.ends.both().into_iter().flat_map(|end| notes(&self.feeds.tables, end, deadline));
        on_places.chain(self.feeds.notes()).collect()
    }

    fn plan(&mut self, calls: &CallTimes) -> Result<Routing, Error> {
        let (trip, constraints) = (self.trip, self.constraints(calls));
        let (latest, call_cost) = self.latest_and_call_cost(&constraints)?;
        let Some(answer) = self.settle_preferred(&constraints, &latest)? else {
            return Ok(Routing::none(self.obstacle(&constraints)?));
        };
        let fewer_rides =
            latest.journeys.iter().filter(|other| other.ride_count() < answer.journey.ride_count());
        let mut itinerary = Itinerary {
            call_cost,
            fewer_rides: fewer_rides
                .filter_map(|other| Some((other.ride_count(), trip.time(other.time)?)))
                .collect(),
            ..self.write(&answer)?
        };
        let on_the_day = self.note_on_the_day(&constraints, answer.depart, &itinerary)?;
        itinerary.notes.on_journey.splice(..0, on_the_day);
        let alternatives = if trip.wants_alternatives {
            self.alternatives(&constraints, &answer, &latest)?
        } else {
            Vec::new()
        };
        let departures = match trip.listed {
            Some(count) => self.departures_around(&constraints, (&answer, &itinerary), count)?,
            None => Vec::new(),
        };
        Ok(Routing { journey: Ok(itinerary), alternatives, departures })
    }

    fn follow(&mut self, following: &Following) -> Result<Kept, Error> {
        self.keep_to(following)
    }

    fn latest_departure(&mut self, calls: &CallTimes) -> Result<Option<Moment>, Interrupted> {
        Ok(self.searcher.latest_departure(&self.constraints(calls))?.map(|journey| journey.time))
    }

    fn departures(&mut self, fixed: &CallTimes, options: &Spans) -> Result<Departures, Interrupted> {
        self.departures_with_each(fixed, options)
    }

    fn earliest_arrival(&mut self, calls: &CallTimes, depart: Moment) -> Result<Option<Moment>, Interrupted> {
        let soonest =
            self.searcher.earliest_arrival(&Constraints { window: depart..0, ..self.constraints(calls) })?;
        Ok(soonest.map(|journey| journey.time))
    }
}

// What the traveller should know of a trip's two ends.

/// `deadline` is a Unix time.
pub fn notes(tables: &Tables, end: &TripEnd, deadline: i64) -> Vec<Note> {
    let mut notes = Vec::from_iter(end.guesses.iter().cloned().map(Note::Place));
    let is_unplaced =
        |&stop| tables.stops[stop].point.is_none() && tables.pathways.access[stop].network.is_none();
    if end.door.is_none() && end.stops.iter().all(is_unplaced) {
        notes.push(Note::NoPosition { stop: end.name.clone() });
    }
    notes.extend(other_zone(tables, end, deadline));
    notes
}

/// If its clocks differ from those of the first feed, which is the traveller's unless they say otherwise.
fn other_zone(tables: &Tables, end: &TripEnd, deadline: i64) -> Option<Note> {
    if tables.zones.len() == 1 {
        return None;
    }
    let stop = match &end.door {
        Some(door) => nearest_stop(tables, door.point)?.0,
        None => *end.stops.first()?,
    };
    let stop = &tables.stops[stop];
    let own = &tables.zones[stop.zone.unwrap_or(tables.feeds[stop.feed].zone)];
    let usual = &tables.zones[tables.feeds[FeedId::default()].zone];
    let deadline = Timestamp::from_second(deadline).ok()?;
    let zone = own.iana_name().filter(|_| own.to_offset(deadline) != usual.to_offset(deadline))?;
    Some(Note::OtherZone {
        place: end.name.clone(),
        zone: zone.to_owned(),
        deadline: own.to_datetime(deadline),
    })
}
