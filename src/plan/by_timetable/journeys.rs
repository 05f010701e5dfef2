//! From a latest departure to the journey that a person would take, and the others to offer beside it.

use super::feeds::Feeds;
use super::legs::LegWriter;
use crate::plan::alternative::Why;
use crate::plan::error::Error;
use crate::plan::faults::TripFault;
use crate::plan::itinerary::Itinerary;
use crate::plan::model::places::ends::TripEnd;
use crate::plan::notes::Note;
use crate::plan::planner::Offer;
use crate::plan::search::clock::{DAY, MINUTE, Moment};
use crate::plan::search::interrupt::Interrupted;
use crate::plan::search::raptor::Searcher;
use crate::plan::search::raptor::guide::Guide;
use crate::plan::search::raptor::journey::TransitJourney;
use crate::plan::search::raptor::query::Terms;
use crate::plan::tools::ends::Ends;
use crate::plan::trip::Trip;
use std::ops::Range;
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
    pub without_calls: Option<(Vec<TransitJourney>, Guide)>,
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
    pub fn terms<'c>(&self, calls: &'c [Range<Moment>]) -> Terms<'c> {
        Terms {
            calls,
            window: self.trip.earliest_departure().map_or(-DAY, |earliest| earliest.max(-DAY))..0,
            max_rides: self.trip.max_rides,
            max_walk: self.trip.walk_limit(),
            needs_a_ride: false,
            guide: Guide::NONE,
        }
    }

    /// The journeys that leave latest with ever more rides, and how much later the last could with no calls.
    pub fn journeys_and_call_cost(
        &mut self,
        terms: &Terms,
    ) -> Result<(Vec<TransitJourney>, Guide, Duration), Interrupted> {
        let query = self.searcher.query;
        let bears_the_calls =
            |journey: &TransitJourney| terms.calls.iter().all(|call| journey.outline(query).bears(call));
        let known = match self.without_calls.take() {
            Some((journeys, guide)) if journeys.iter().all(bears_the_calls) => {
                return Ok((journeys, guide, Duration::ZERO));
            }
            known => known.and_then(|(mut journeys, _)| journeys.pop()),
        };
        let (journeys, guide) = self.searcher.latest_departures(terms)?;
        let Some(latest) = journeys.last().map(|journey| journey.time) else {
            return Ok((journeys, guide, Duration::ZERO));
        };
        let free = if known.is_some() { known } else { self.later_with_no_calls(terms.calls, latest)? };
        Ok((journeys, guide, Duration::from_millis(free.map_or(0, |free| free.time.abs_diff(latest)))))
    }

    /// The journey that leaves latest with no calls, if that is after `depart`, the latest with these.
    fn later_with_no_calls(
        &mut self,
        calls: &[Range<Moment>],
        depart: Moment,
    ) -> Result<Option<TransitJourney>, Interrupted> {
        if calls.iter().all(|call| call.end <= depart || call.start >= 0) {
            return Ok(None);
        }
        let terms = Terms { window: depart + 1..0, ..self.terms(&[]) };
        // Two searches that meet halfway cover less ground than one that goes all the way.
        let guide = &self.searcher.explore_until(depart / 2, &terms)?;
        self.searcher.latest_departure(&Terms { guide, ..terms })
    }

    /// Of the journeys that leave as late as `latest` with as few rides, the first to arrive. Under a
    /// limit on walking, one with no long walk comes before those. `guide` is from the search for `latest`.
    pub fn settle(
        &mut self,
        terms: &Terms,
        latest: &TransitJourney,
        guide: &Guide,
    ) -> Result<Settled, Error> {
        let (depart, from_then) =
            (latest.time, Terms { window: latest.time..terms.window.end, guide, ..terms.clone() });
        let soonest =
            self.searcher.earliest_arrival(&Terms { max_rides: latest.ride_count(), ..from_then.clone() })?;
        let journey = soonest.ok_or(TripFault::Untraceable)?;
        if self.trip.max_walk.is_some()
            && journey.longest_walk > SHORT_WALK
            && let Some(journey) = self.searcher.fewest_rides(&Terms { max_walk: SHORT_WALK, ..from_then })?
        {
            return Ok(Settled { depart, journey, max_walk: SHORT_WALK });
        }
        Ok(Settled { depart, journey, max_walk: terms.max_walk })
    }

    pub fn write(&self, settled: &Settled) -> Result<(Itinerary, Vec<Note>), TripFault> {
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
        Ok((
            Itinerary {
                places,
                depart,
                call_cost: Duration::ZERO,
                legs,
                notes: Vec::new(),
                fewer_rides: Vec::new(),
            },
            notes,
        ))
    }

    /// `fewer_rides` is the latest departure with fewer rides than the answer, and `guide` is from the search for both.
    pub fn alternatives(
        &mut self,
        terms: &Terms,
        answer: &Settled,
        fewer_rides: Option<&TransitJourney>,
        guide: &Guide,
    ) -> Result<Vec<Offer>, Error> {
        let mut found = Vec::new();
        if answer.journey.longest_walk > SHORT_WALK {
            let terms = Terms { max_walk: SHORT_WALK, ..terms.clone() };
            if let (Some(latest), guide) = self.searcher.latest_with_less_walking(&terms)? {
                found.push(self.alternative(Why::LessWalking, &terms, &latest, &guide)?);
            }
        }
        let earliest =
            (answer.depart - MOST_TIME_LOST).max(self.trip.earliest_departure().unwrap_or(Moment::MIN));
        if let Some(latest) = fewer_rides.filter(|latest| latest.time >= earliest) {
            found.push(self.alternative(
                Why::FewerRides,
                &Terms { max_rides: latest.ride_count(), ..terms.clone() },
                latest,
                guide,
            )?);
        }
        // Whoever is at the goal already needs no bus round the block.
        if answer.journey.time > answer.depart {
            let mut terms = Terms { window: earliest..answer.journey.time - TIME_IN_HAND, ..terms.clone() };
            let (mut latest, guide) = self.searcher.latest_departure_and_guide(&terms)?;
            // Insisting on a ride costs more, and mostly changes nothing.
            if latest.as_ref().is_some_and(|journey| journey.rides.is_empty()) {
                terms.needs_a_ride = true;
                latest = self.searcher.latest_departure(&terms)?;
            }
            if let Some(latest) = latest {
                found.push(self.alternative(Why::Earlier, &terms, &latest, &guide)?);
            }
        }
        Ok(found)
    }

    fn alternative(
        &mut self,
        why: Why,
        terms: &Terms,
        latest: &TransitJourney,
        guide: &Guide,
    ) -> Result<Offer, Error> {
        let settled = self.settle(terms, latest, guide)?;
        let (itinerary, notes) = self.write(&settled)?;
        Ok(Offer { why, itinerary, notes })
    }
}
