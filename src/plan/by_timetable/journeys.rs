//! From the latest departures to the journey that a person would take.

use super::feeds::Feeds;
use super::legs::LegWriter;
use super::marks::Marker;
use crate::plan::chosen::unix_millis;
use crate::plan::error::{Error, TripFault};
use crate::plan::itinerary::Itinerary;
use crate::plan::model::places::ends::TripEnd;
use crate::plan::notes::Notes;
use crate::plan::search::Interrupted;
use crate::plan::search::clock::{CallTimes, DAY, MINUTE, Moment};
use crate::plan::search::raptor::guide::Guide;
use crate::plan::search::raptor::query::{Avoided, Constraints, TransitJourney};
use crate::plan::search::raptor::{Latest, Searcher, where_to_change};
use crate::plan::tools::Ends;
use crate::plan::trip::{Trip, milliseconds};
use std::time::Duration;

/// A longer walk is one that many would rather avoid.
pub const SHORT_WALK: Moment = 20 * MINUTE;

pub struct TimetableTrip<'a> {
    pub feeds: &'a Feeds,
    pub trip: &'a Trip,
    pub ends: &'a Ends<TripEnd>,
    pub avoided: Avoided<'a>,
    pub searcher: Searcher<'a>,
    /// The latest departures with no call at all, if fitting one has found them.
    pub without_calls: Option<Latest>,
}

/// A journey with both its times.
pub struct Settled {
    pub depart: Moment,
    /// Its time is its arrival.
    pub journey: TransitJourney,
    /// The limit that it was found under.
    pub max_walk: Moment,
}

impl<'a> TimetableTrip<'a> {
    /// The trip's own.
    pub fn constraints<'c>(&self, calls: &'c CallTimes) -> Constraints<'c>
    where
        'a: 'c,
    {
        Constraints {
            calls,
            window: self.trip.earliest_departure().map_or(-DAY, |earliest| earliest.max(-DAY))..0,
            max_rides: self.trip.max_rides,
            max_walk: self.trip.walk_limit(),
            change_time: milliseconds(self.trip.change_time),
            avoided: self.avoided,
            needs_a_ride: false,
            guide: Guide::NONE,
        }
    }

    /// The latest departures with ever more rides, and how much later the answer would leave if there were no calls.
    pub fn latest_and_call_cost(
        &mut self,
        constraints: &Constraints,
    ) -> Result<(Latest, Duration), Interrupted> {
        let query = self.searcher.query;
        let bears_the_calls = |journey: &TransitJourney| {
            constraints.calls.all.iter().all(|call| journey.outline(query).bears(call))
        };
        let known = match self.without_calls.take() {
            Some(latest) if latest.journeys.iter().all(bears_the_calls) => {
                return Ok((latest, Duration::ZERO));
            }
            known => known,
        };
        let latest = self.searcher.latest_departures(constraints)?;
        let Some(depart) = self.preferred(&latest.journeys).map(|journey| journey.time) else {
            return Ok((latest, Duration::ZERO));
        };
        let free = match known {
            Some(free) => free.journeys,
            None if constraints.calls.is_empty() => Vec::new(),
            None if self.trip.change_cost.is_zero() => {
                Vec::from_iter(self.later_with_no_calls(constraints.calls, depart)?)
            }
            None => self.searcher.latest_departures(&self.constraints(CallTimes::NONE))?.journeys,
        };
        let cost = self.preferred(&free).map_or(0, |free| (free.time - depart).max(0));
        Ok((latest, Duration::from_millis(cost.unsigned_abs())))
    }

    /// The journey that leaves latest with no calls, if that is after `depart`, the latest with these.
    fn later_with_no_calls(
        &mut self,
        calls: &CallTimes,
        depart: Moment,
    ) -> Result<Option<TransitJourney>, Interrupted> {
        if calls.all.iter().all(|call| call.end <= depart || call.start >= 0) {
            return Ok(None);
        }
        let constraints = Constraints { window: depart + 1..0, ..self.constraints(CallTimes::NONE) };
        if self.searcher.is_large {
            return self.searcher.latest_departure(&constraints);
        }
        // Two searches that meet halfway cover less ground than one that goes all the way.
        let guide = &self.searcher.explore_until(depart / 2, &constraints)?;
        self.searcher.latest_departure(&Constraints { guide, ..constraints })
    }

    /// Of the latest with ever more rides, the one that leaves last once its changes are paid for. Among equals, the first.
    pub fn preferred<'j>(&self, journeys: &'j [TransitJourney]) -> Option<&'j TransitJourney> {
        let cost = |journey: &TransitJourney| {
            milliseconds(self.trip.change_cost) * journey.ride_count().saturating_sub(1) as Moment
        };
        let possible = journeys.iter().filter(|journey| journey.time >= self.trip.free_moment());
        possible.min_by_key(|journey| cost(journey) - journey.time).or(journeys.last())
    }

    /// Settles the one that is preferred. If changes cost something, it takes no more rides to spare a long walk.
    pub fn settle_preferred(
        &mut self,
        constraints: &Constraints,
        latest: &Latest,
    ) -> Result<Option<Settled>, Error> {
        let Some(preferred) = self.preferred(&latest.journeys) else { return Ok(None) };
        let max_rides =
            if self.trip.change_cost.is_zero() { constraints.max_rides } else { preferred.ride_count() };
        self.settle(&Constraints { max_rides, ..constraints.clone() }, preferred, &latest.guide).map(Some)
    }

    /// Of the journeys that leave as late as `latest` with as few rides, the first to arrive. Under a
    /// limit on walking, one with no long walk comes before those. `guide` is from the search for `latest`.
    pub fn settle(
        &mut self,
        constraints: &Constraints,
        latest: &TransitJourney,
        guide: &Guide,
    ) -> Result<Settled, Error> {
        let (depart, from_then) = (
            latest.time,
            Constraints { window: latest.time..constraints.window.end, guide, ..constraints.clone() },
        );
        let soonest = self
            .searcher
            .earliest_arrival(&Constraints { max_rides: latest.ride_count(), ..from_then.clone() })?;
        let (mut journey, mut max_walk) = (soonest.ok_or(TripFault::Untraceable)?, constraints.max_walk);
        if self.trip.max_walk.is_some()
            && journey.longest_walk > SHORT_WALK
            && let Some(with_short_walks) =
                self.searcher.fewest_rides(&Constraints { max_walk: SHORT_WALK, ..from_then })?
        {
            (journey, max_walk) = (with_short_walks, SHORT_WALK);
        }
        where_to_change::improve(self.searcher.query, constraints, &mut journey)?;
        Ok(Settled { depart, journey, max_walk })
    }

    pub fn write(&self, settled: &Settled) -> Result<Itinerary, TripFault> {
        let places = self.ends.map(|end| end.name.clone());
        let writer = LegWriter::new(
            self.feeds,
            self.searcher.query,
            self.trip,
            &places,
            settled.max_walk,
            settled.depart,
        );
        let (legs, notes) = writer.follow(&settled.journey).ok_or(TripFault::Untraceable)?;
        let depart = self.trip.time(settled.depart).ok_or(TripFault::Untraceable)?;
        let itinerary = Itinerary::new(places, depart, legs, self.marker().steps(&settled.journey));
        Ok(Itinerary { notes: Notes::on_journey(notes), ..itinerary })
    }

    pub fn marker(&self) -> Marker<'a> {
        Marker { query: self.searcher.query, deadline: unix_millis(self.trip.deadline) }
    }
}
