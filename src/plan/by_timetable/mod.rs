//! One trip on a timetable: its journey, or the reason that it has none.

mod ends;
pub mod feeds;
mod legs;
mod rides;

use super::answer::Answer;
use super::error::Error;
use super::faults::TripFault;
use super::fit::{self, Departures, Planner};
use super::itinerary::Itinerary;
use super::model::places::ends::{TripEnd, nearest_stop, on_timetable};
use super::model::places::gazetteer::Gazetteer;
use super::model::timetable::locations::StopLocations;
use super::notes::Obstacle;
use super::place::Place;
use super::search::clock::{MINUTE, Moment, Outline, with_call};
use super::search::interrupt::Interrupted;
use super::search::raptor::footpaths::{Footpaths, Node, Walker};
use super::search::raptor::journey::TransitJourney;
use super::search::raptor::query::TransitQuery;
use super::search::raptor::{self, RaptorMemory, days};
use super::tools::ends::Ends;
use super::trip::Trip;
use feeds::Feeds;
use legs::LegWriter;
use std::ops::Range;
use std::time::{Duration, SystemTime};

pub fn answer(
    feeds: &Feeds,
    gazetteer: Gazetteer,
    locations: &StopLocations,
    trip: &Trip,
    memory: &mut RaptorMemory,
) -> Result<Answer, Error> {
    // A feed's times are whole seconds, and must stay so when they count from the deadline.
    let deadline =
        trip.deadline.duration_since(SystemTime::UNIX_EPOCH).map_or(0, |time| time.as_secs().min(1 << 40));
    let trip = &Trip { deadline: SystemTime::UNIX_EPOCH + Duration::from_secs(deadline), ..trip.clone() };
    let on_dates = feeds.check_dates(deadline as i64)?;

    let (tables, map) = (&feeds.tables, gazetteer.sources.map);
    let ends = &trip.places.try_map(|text| on_timetable(tables, map, gazetteer.find(text)?))?;
    let doors = Footpaths::door_nodes(tables);
    let nodes = |end: &TripEnd, door| match end.door {
        Some(_) => vec![door],
        None => end.stops.iter().map(|&stop| Node::of(stop)).collect(),
    };
    let walker = Walker { kilometres_per_hour: trip.walk_speed, radius: trip.walk_radius };
    let query = &TransitQuery {
        tables,
        footpaths: Footpaths::new(tables, locations, map, ends.map(|end| end.door.as_ref()), walker),
        days: days::around(tables, deadline as i64),
        ends: Ends { start: nodes(&ends.start, doors.start), goal: nodes(&ends.goal, doors.goal) },
        boarding: trip.boarding_or(2 * MINUTE),
        talk_on: &trip.talk_on,
        interrupt: &trip.interrupt,
    };

    let answer = fit::answer(&mut TimetableTrip { feeds, query, trip, ends, memory }, trip)?;
    let on_places = ends.both().into_iter().flat_map(|end| ends::notes(tables, end, deadline as i64));
    Ok(answer.noting(on_places).noting(feeds.notes()).noting(on_dates))
}

struct TimetableTrip<'a> {
    feeds: &'a Feeds,
    query: &'a TransitQuery<'a>,
    trip: &'a Trip,
    ends: &'a Ends<TripEnd>,
    memory: &'a mut RaptorMemory,
}

impl Planner for TimetableTrip<'_> {
    fn answer(&mut self, calls: &[Range<Moment>]) -> Result<Answer, Error> {
        let (trip, places) = (self.trip, self.ends.map(|end| end.name.clone()));
        let ends = &self.ends.map(|end| Place { name: end.name.clone(), point: end.point });
        let mut journeys = self.latest_departures(calls, trip.max_rides)?;
        let Some(latest) = journeys.pop() else { return Ok(Answer::none(ends, self.obstacle(calls)?)) };
        let without_calls =
            if calls.is_empty() { None } else { self.latest_departures(&[], trip.max_rides)?.pop() };
        // Of the journeys that leave that late with that few rides, the answer is the first to arrive.
        let soonest =
            raptor::earliest_arrival(self.query, self.memory, calls, latest.ride_count(), latest.time)?;

        let writer = LegWriter::new(self.feeds, self.query, trip, &places, latest.time);
        let (legs, notes) =
            soonest.and_then(|journey| writer.follow(&journey)).ok_or(TripFault::Untraceable)?;
        let fewer_rides =
            journeys.iter().filter_map(|journey| Some((journey.ride_count(), trip.time(journey.time)?)));
        let itinerary = Itinerary {
            places,
            depart: trip.time(latest.time).ok_or(TripFault::Untraceable)?,
            call_cost: Duration::from_millis(without_calls.map_or(0, |free| free.time.abs_diff(latest.time))),
            legs,
            notes: Vec::new(),
            fewer_rides: fewer_rides.collect(),
        };
        Ok(Answer::found(ends, itinerary).noting(notes))
    }

    fn departures(
        &mut self,
        fixed: &[Range<Moment>],
        options: &[Range<Moment>],
    ) -> Result<Departures, Interrupted> {
        fit::departures_by_halving(options, |call| {
            let latest = self.latest_departures(&with_call(fixed, call), self.trip.max_rides)?.pop();
            Ok(latest
                .map(|journey| Outline { depart: journey.time, aboard: journey.quiet_times(self.query) }))
        })
    }
}

impl TimetableTrip<'_> {
    fn latest_departures(
        &mut self,
        calls: &[Range<Moment>],
        max_rides: usize,
    ) -> Result<Vec<TransitJourney>, Interrupted> {
        raptor::latest_departures(self.query, self.memory, calls, max_rides)
    }

    fn obstacle(&mut self, calls: &[Range<Moment>]) -> Result<Obstacle, Interrupted> {
        let (allowed, radius) = (self.trip.max_rides, self.trip.walk_radius);
        if !calls.is_empty() && !self.latest_departures(&[], allowed)?.is_empty() {
            return Ok(Obstacle::Calls);
        }
        if let Some(fewest) = self.latest_departures(calls, usize::MAX)?.first() {
            return Ok(Obstacle::TooFewRides { needed: fewest.ride_count(), allowed });
        }
        for end in self.ends.both() {
            let Some(door) = end.door.as_ref().filter(|door| door.snaps.is_empty()) else { continue };
            if let Some((_, metres)) = nearest_stop(self.query.tables, door.point)
                && metres > radius
            {
                return Ok(Obstacle::FarFromStops { place: end.name.clone(), metres, radius });
            }
        }
        Ok(if self.query.is_connected()? { Obstacle::NoService } else { Obstacle::NoLines })
    }
}
