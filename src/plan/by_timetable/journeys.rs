//! From a latest departure to the journey that a person would take, and the others to offer beside it.

use super::feeds::Feeds;
use super::legs::LegWriter;
use crate::plan::answer::{Alternative, Why};
use crate::plan::error::{Error, TripFault};
use crate::plan::itinerary::Itinerary;
use crate::plan::model::places::ends::TripEnd;
use crate::plan::notes::Notes;
use crate::plan::search::Interrupted;
use crate::plan::search::clock::{DAY, MINUTE, Moment, Spans};
use crate::plan::search::raptor::guide::Guide;
use crate::plan::search::raptor::query::{Constraints, TransitJourney};
use crate::plan::search::raptor::{Latest, Searcher};
use crate::plan::tools::Ends;
use crate::plan::trip::Trip;
use std::time::Duration;

/// A longer walk is one that many would rather avoid.
const SHORT_WALK: Moment = 20 * MINUTE;

/// How much sooner an alternative may have to leave, unless it spares a long walk.
const MOST_TIME_LOST: Moment = 120 * MINUTE;

/// How much sooner the earlier alternative arrives, at least.
const TIME_IN_HAND: Moment = 5 * MINUTE;

pub struct TimetableTrip<'a> {
    pub feeds: &'a Feeds,
    pub trip: &'a Trip,
    pub ends: &'a Ends<TripEnd>,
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
    max_walk: Moment,
}

impl TimetableTrip<'_> {
    /// The trip's own.
    pub fn constraints<'c>(&self, calls: &'c Spans) -> Constraints<'c> {
        Constraints {
            calls,
            window: self.trip.earliest_departure().map_or(-DAY, |earliest| earliest.max(-DAY))..0,
            max_rides: self.trip.max_rides,
            max_walk: self.trip.walk_limit(),
            needs_a_ride: false,
            guide: Guide::NONE,
        }
    }

    /// With how much later the last of them could leave if there were no calls.
    pub fn latest_and_call_cost(
        &mut self,
        constraints: &Constraints,
    ) -> Result<(Latest, Duration), Interrupted> {
        let query = self.searcher.query;
        let bears_the_calls = |journey: &TransitJourney| {
            constraints.calls.iter().all(|call| journey.outline(query).bears(call))
        };
        let known = match self.without_calls.take() {
            Some(latest) if latest.journeys.iter().all(bears_the_calls) => {
                return Ok((latest, Duration::ZERO));
            }
            known => known.and_then(|mut latest| latest.journeys.pop()),
        };
        let latest = self.searcher.latest_departures(constraints)?;
        let Some(depart) = latest.journeys.last().map(|journey| journey.time) else {
            return Ok((latest, Duration::ZERO));
        };
        let free = if known.is_some() { known } else { self.later_with_no_calls(constraints.calls, depart)? };
        Ok((latest, Duration::from_millis(free.map_or(0, |free| free.time.abs_diff(depart)))))
    }

    /// The journey that leaves latest with no calls, if that is after `depart`, the latest with these.
    fn later_with_no_calls(
        &mut self,
        calls: &Spans,
        depart: Moment,
    ) -> Result<Option<TransitJourney>, Interrupted> {
        if calls.iter().all(|call| call.end <= depart || call.start >= 0) {
            return Ok(None);
        }
        let constraints = Constraints { window: depart + 1..0, ..self.constraints(&[]) };
        // Two searches that meet halfway cover less ground than one that goes all the way.
        let guide = &self.searcher.explore_until(depart / 2, &constraints)?;
        self.searcher.latest_departure(&Constraints { guide, ..constraints })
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
        let journey = soonest.ok_or(TripFault::Untraceable)?;
        if self.trip.max_walk.is_some()
            && journey.longest_walk > SHORT_WALK
            && let Some(journey) =
                self.searcher.fewest_rides(&Constraints { max_walk: SHORT_WALK, ..from_then })?
        {
            return Ok(Settled { depart, journey, max_walk: SHORT_WALK });
        }
        Ok(Settled { depart, journey, max_walk: constraints.max_walk })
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
        let notes = Notes::on_journey(notes);
        Ok(Itinerary { places, depart, call_cost: Duration::ZERO, legs, notes, fewer_rides: Vec::new() })
    }

    /// `fewer_rides` is the latest departure with fewer rides than the answer, and `guide` is from the search for both.
    pub fn alternatives(
        &mut self,
        constraints: &Constraints,
        answer: &Settled,
        fewer_rides: Option<&TransitJourney>,
        guide: &Guide,
    ) -> Result<Vec<Alternative>, Error> {
        let mut found = Vec::new();
        if answer.journey.longest_walk > SHORT_WALK {
            let constraints = Constraints { max_walk: SHORT_WALK, ..constraints.clone() };
            if let (Some(latest), guide) = self.searcher.latest_with_less_walking(&constraints)? {
                found.push(self.alternative(Why::LessWalking, &constraints, &latest, &guide)?);
            }
        }
        let earliest =
            (answer.depart - MOST_TIME_LOST).max(self.trip.earliest_departure().unwrap_or(Moment::MIN));
        if let Some(latest) = fewer_rides.filter(|latest| latest.time >= earliest) {
            found.push(self.alternative(
                Why::FewerRides,
                &Constraints { max_rides: latest.ride_count(), ..constraints.clone() },
                latest,
                guide,
            )?);
        }
        // Whoever is at the goal already needs no bus round the block.
        if answer.journey.time > answer.depart {
            let mut constraints =
                Constraints { window: earliest..answer.journey.time - TIME_IN_HAND, ..constraints.clone() };
            let (mut latest, guide) = self.searcher.latest_departure_and_guide(&constraints)?;
            // Insisting on a ride costs more, and mostly changes nothing.
            if latest.as_ref().is_some_and(|journey| journey.rides.is_empty()) {
                constraints.needs_a_ride = true;
                latest = self.searcher.latest_departure(&constraints)?;
            }
            if let Some(latest) = latest {
                found.push(self.alternative(Why::Earlier, &constraints, &latest, &guide)?);
            }
        }
        Ok(found)
    }

    fn alternative(
        &mut self,
        why: Why,
        constraints: &Constraints,
        latest: &TransitJourney,
        guide: &Guide,
    ) -> Result<Alternative, Error> {
        let settled = self.settle(constraints, latest, guide)?;
        Ok(Alternative::new(why, self.write(&settled)?))
    }
}
