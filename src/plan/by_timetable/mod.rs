//! One trip on a timetable: its journey and others, or the reason that it has none.

mod ends;
pub mod feeds;
mod fitting;
mod journeys;
mod legs;
mod obstacle;
mod rides;

use super::error::Error;
use super::itinerary::Itinerary;
use super::model::places::ends::{TripEnd, on_timetable};
use super::model::places::gazetteer::Gazetteer;
use super::model::timetable::locations::StopLocations;
use super::notes::Note;
use super::place::Place;
use super::planner::{Departures, Outcome, Planner, Work};
use super::search::clock::{DAY, MINUTE, Moment, unix_time};
use super::search::interrupt::Interrupted;
use super::search::raptor::Searcher;
use super::search::raptor::days::{self, KeptDays};
use super::search::raptor::footpaths::Footpaths;
use super::search::raptor::kept_footpaths::KeptFootpaths;
use super::search::raptor::memory::RaptorMemory;
use super::search::raptor::node::Node;
use super::search::raptor::query::{Terms, TransitQuery};
use super::search::raptor::schedule::{Outlook, Schedule};
use super::search::raptor::walker::Walker;
use super::tools::ends::Ends;
use super::trip::Trip;
use feeds::Feeds;
use journeys::TimetableTrip;
use std::cell::RefCell;
use std::ops::Range;
use std::time::{Duration, SystemTime};

/// What one trip leaves to the next on the same timetable.
#[derive(Default)]
pub struct TripMemory {
    search: RaptorMemory,
    footpaths: RefCell<KeptFootpaths>,
    days: KeptDays,
}

pub fn with_planner<R>(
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

    let (tables, map) = (&feeds.tables, gazetteer.sources.map);
    let ends = &trip.places.try_map(|text| on_timetable(tables, map, gazetteer.find(text)?))?;
    let doors = Footpaths::door_nodes(tables);
    let nodes = |end: &TripEnd, door| match end.door {
        Some(_) => vec![door],
        None => end.stops.iter().map(|&stop| Node::of(stop)).collect(),
    };
    let walker = Walker { kilometres_per_hour: trip.walk_speed, radius: trip.walk_radius };
    let outlook = trip.live.as_ref().map(|live| Outlook {
        layer: &live.layer,
        now: unix_time(trip.now.unwrap_or(live.now)),
        trusts_delays: trip.trusts_delays,
        deadline,
    });
    // A live run may be up to a day off its timetable.
    let leeway = if outlook.is_some() { DAY } else { 0 };
    let window = trip.earliest_departure().unwrap_or(-DAY) - leeway..leeway;
    let days = days::around(tables, window, deadline, &mut memory.days);
    let doors_of_ends = ends.map(|end| end.door.as_ref());
    let query = &TransitQuery {
        tables,
        schedule: Schedule::new(tables, &days, outlook, &trip.interrupt)?,
        footpaths: Footpaths::new(tables, locations, map, doors_of_ends, walker, &memory.footpaths),
        days,
        ends: Ends { start: nodes(&ends.start, doors.start), goal: nodes(&ends.goal, doors.goal) },
        boarding: trip.boarding_or(2 * MINUTE),
        talk_on: &trip.talk_on,
        interrupt: &trip.interrupt,
    };
    let searcher = Searcher { query, memory: &mut memory.search };
    work(&mut TimetableTrip { feeds, trip, ends, searcher, without_calls: None }, trip)
}

impl Planner for TimetableTrip<'_> {
    fn places(&self) -> Ends<Place> {
        self.ends.map(|end| Place { name: end.name.clone(), point: end.point })
    }

    fn notes(&self) -> Vec<Note> {
        let deadline = unix_time(self.trip.deadline + self.trip.margin);
        let on_places =
            self.ends.both().into_iter().flat_map(|end| ends::notes(&self.feeds.tables, end, deadline));
        on_places.chain(self.feeds.notes()).collect()
    }

    fn plan(&mut self, calls: &[Range<Moment>]) -> Result<Outcome, Error> {
        let (trip, terms) = (self.trip, self.terms(calls));
        let (journeys, guide, call_cost) = self.journeys_and_call_cost(&terms)?;
        let Some(latest) = journeys.last() else { return Ok(Outcome::none(self.obstacle(&terms)?)) };
        let answer = self.settle(&terms, latest, &guide)?;
        let fewer_rides =
            Vec::from_iter(journeys.iter().filter(|other| other.ride_count() < answer.journey.ride_count()));

        let (itinerary, notes) = self.write(&answer)?;
        let itinerary = Itinerary {
            call_cost,
            fewer_rides: fewer_rides
                .iter()
                .filter_map(|other| Some((other.ride_count(), trip.time(other.time)?)))
                .collect(),
            ..itinerary
        };
        let mut outcome = Outcome::found(itinerary, notes);
        if trip.wants_alternatives {
            outcome.alternatives = self.alternatives(&terms, &answer, fewer_rides.last().copied(), &guide)?;
        }
        Ok(outcome)
    }

    fn departures(
        &mut self,
        fixed: &[Range<Moment>],
        options: &[Range<Moment>],
    ) -> Result<Departures, Interrupted> {
        self.departures_with_each(fixed, options)
    }

    fn earliest_arrival(
        &mut self,
        calls: &[Range<Moment>],
        depart: Moment,
    ) -> Result<Option<Moment>, Interrupted> {
        let soonest = self.searcher.earliest_arrival(&Terms { window: depart..0, ..self.terms(calls) })?;
        Ok(soonest.map(|journey| journey.time))
    }
}
