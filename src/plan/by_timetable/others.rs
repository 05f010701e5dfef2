//! The journeys to offer beside the answer: its alternatives, and the departures before and after it.

use super::journeys::{SHORT_WALK, Settled, TimetableTrip};
use crate::plan::answer::{Alternative, Why};
use crate::plan::error::Error;
use crate::plan::itinerary::Itinerary;
use crate::plan::notes::Note;
use crate::plan::search::Interrupted;
use crate::plan::search::clock::{DAY, MINUTE, Moment, NEVER, SECOND};
use crate::plan::search::raptor::Latest;
use crate::plan::search::raptor::guide::Guide;
use crate::plan::search::raptor::query::{Constraints, TransitJourney};

/// How much sooner an alternative may have to leave, unless it spares a long walk.
pub const MOST_TIME_LOST: Moment = 120 * MINUTE;

/// How much sooner the earlier alternative arrives, at least.
const TIME_IN_HAND: Moment = 5 * MINUTE;

/// How much less time a journey must take to be worth being late for.
const WORTH_BEING_LATE: Moment = 60 * MINUTE;

impl TimetableTrip<'_> {
    /// In the order of [`Why`]. `latest` is what the answer was chosen from.
    pub fn alternatives(
        &mut self,
        constraints: &Constraints,
        answer: &Settled,
        latest: &Latest,
    ) -> Result<Vec<Alternative>, Error> {
        let mut found = Vec::new();
        if answer.journey.longest_walk > SHORT_WALK {
            let constraints = Constraints { max_walk: SHORT_WALK, ..constraints.clone() };
            if let Some((journey, guide)) = self.searcher.latest_with_less_walking(&constraints)? {
                found.push(self.alternative(Why::LessWalking, &constraints, &journey, &guide)?);
            }
        }
        let earliest =
            (answer.depart - MOST_TIME_LOST).max(self.trip.earliest_departure().unwrap_or(Moment::MIN));
        let fewer_rides =
            latest.journeys.iter().rfind(|other| other.ride_count() < answer.journey.ride_count());
        if let Some(journey) = fewer_rides.filter(|journey| journey.time >= earliest) {
            let constraints = Constraints { max_rides: journey.ride_count(), ..constraints.clone() };
            found.push(self.alternative(Why::FewerRides, &constraints, journey, &latest.guide)?);
        }
        // Whoever is at the goal already needs no bus round the block.
        if answer.journey.time > answer.depart {
            let window = earliest..answer.journey.time - TIME_IN_HAND;
            let mut constraints = Constraints { window, ..constraints.clone() };
            let Latest { journeys, guide } = self.latest_with_a_ride(&mut constraints, false)?;
            if let Some(journey) = journeys.last() {
                found.push(self.alternative(Why::Earlier, &constraints, journey, &guide)?);
            }
        }
        let last = latest.journeys.last().filter(|last| last.time > answer.depart);
        if let Some(journey) = last {
            found.push(self.alternative(Why::Latest, constraints, journey, &latest.guide)?);
        }
        let takes = answer.journey.time - answer.depart;
        debug_assert!(self.searcher.may_take_at_most(takes)?, "the lower bound rules out the answer itself");
        let longest = takes - WORTH_BEING_LATE;
        let after = last.map_or(answer.depart, |last| last.time);
        if self.searcher.may_take_at_most(longest)?
            && self.next_may_take_at_most(constraints, latest, after, longest)?
            && let Some(next) = self.next_after(constraints, after)?
            && next.journey.time > 0
            && next.journey.time - next.depart <= longest
        {
            found.push(Alternative::new(Why::Late, self.write(&next)?));
        }
        Ok(found)
    }

    /// False only if the next journey after `depart` is in time, or takes longer. For a large trip that is far quicker to rule
    /// out than to find: it would leave at most that long before the deadline, and arrive no later than one with few rides.
    fn next_may_take_at_most(
        &mut self,
        constraints: &Constraints,
        latest: &Latest,
        depart: Moment,
        longest: Moment,
    ) -> Result<bool, Interrupted> {
        let Some(fewest) = latest.journeys.first().filter(|_| self.searcher.is_large) else {
            return Ok(true);
        };
        let max_rides = constraints.max_rides.min(fewest.ride_count() + 1);
        let few_rides = Constraints { window: depart + SECOND..DAY, max_rides, ..constraints.clone() };
        let rival = self.searcher.earliest_arrival(&few_rides)?.filter(|rival| !rival.rides.is_empty());
        let Some(rival) = rival else { return Ok(true) };
        // The next is due at a whole second.
        let due = rival.time + SECOND;
        let quick = Constraints { window: -longest..due, max_walk: NEVER, ..constraints.clone() };
        Ok(self.searcher.latest_departure(&quick)?.is_some())
    }

    fn alternative(
        &mut self,
        why: Why,
        constraints: &Constraints,
        latest: &TransitJourney,
        guide: &Guide,
    ) -> Result<Alternative, Error> {
        let settled = self.settle(constraints, latest, guide)?;
        let itinerary = self.write(&settled)?;
        Ok(Alternative::new(why, if why == Why::Earlier { early_by_choice(itinerary) } else { itinerary }))
    }

    /// In order: those with a ride of the answer, and of up to `count` on each side of it.
    pub fn departures_around(
        &mut self,
        constraints: &Constraints,
        (answer, itinerary): (&Settled, &Itinerary),
        count: usize,
    ) -> Result<Vec<Itinerary>, Error> {
        let mut others = Vec::new();
        let count = if answer.journey.time > answer.depart { count } else { 0 };
        let mut arrival = answer.journey.time;
        for _ in 0..count {
            let window = answer.depart - DAY..arrival - SECOND;
            let Some(earlier) = self.answer_with_a_ride(Constraints { window, ..constraints.clone() })?
            else {
                break;
            };
            arrival = earlier.journey.time;
            others.push(earlier);
        }
        let mut depart = answer.depart;
        for _ in 0..count {
            let later = self.next_after(constraints, depart)?;
            let Some(later) = later.filter(|later| later.depart <= answer.depart + DAY) else { break };
            depart = later.depart;
            others.push(later);
        }
        // If changes cost something, one that arrives sooner than the answer may also leave later, and be found twice.
        others.sort_by_key(|other| (other.depart, other.journey.time));
        others.dedup_by_key(|other| (other.depart, other.journey.time));

        let mut listed = others
            .iter()
            .map(|other| self.write(other).map(early_by_choice))
            .collect::<Result<Vec<_>, _>>()?;
        if !answer.journey.rides.is_empty() {
            listed.insert(others.partition_point(|other| other.depart < answer.depart), itinerary.clone());
        }
        Ok(listed)
    }

    /// The answer for leaving a second after `depart`, of the journeys with a ride that are at most a day late.
    fn next_after(&mut self, constraints: &Constraints, depart: Moment) -> Result<Option<Settled>, Error> {
        let onwards = Constraints { window: depart + SECOND..DAY, ..constraints.clone() };
        let Some((mut soonest, guide)) = self.searcher.earliest_arrival_and_guide(&onwards)? else {
            return Ok(None);
        };
        if soonest.rides.is_empty() {
            let riding =
                self.searcher.earliest_arrival(&Constraints { needs_a_ride: true, ..onwards.clone() })?;
            let Some(riding) = riding else { return Ok(None) };
            soonest = riding;
        }
        // As for a trip that leaves at a time, it is not worth leaving sooner to gain part of a second.
        let due = soonest.time + (-soonest.time).rem_euclid(SECOND);
        self.answer_with_a_ride(Constraints { window: onwards.window.start..due, guide: &guide, ..onwards })
    }

    fn answer_with_a_ride(&mut self, mut constraints: Constraints) -> Result<Option<Settled>, Error> {
        let latest = self.latest_with_a_ride(&mut constraints, !self.trip.change_cost.is_zero())?;
        self.settle_preferred(&constraints, &latest)
    }

    /// The latest, and if `wants_fewer_rides` those with fewer too. Insisting on a ride costs more and mostly changes
    /// nothing, so the constraints are made to only if that matters.
    fn latest_with_a_ride(
        &mut self,
        constraints: &mut Constraints,
        wants_fewer_rides: bool,
    ) -> Result<Latest, Interrupted> {
        let mut search = |constraints: &Constraints| {
            if wants_fewer_rides {
                return self.searcher.latest_departures(constraints);
            }
            let (journey, guide) = self.searcher.latest_departure_and_guide(constraints)?.unzip();
            Ok(Latest { journeys: Vec::from_iter(journey), guide: guide.unwrap_or(Guide::none()) })
        };
        let mut latest = search(constraints)?;
        if latest.journeys.first().is_some_and(|journey| journey.rides.is_empty()) {
            constraints.needs_a_ride = true;
            // Such a search forgets its first walks, and so leaves no guide.
            latest.journeys = search(constraints)?.journeys;
        }
        Ok(latest)
    }
}

/// Less the note that nothing later is in time.
pub fn early_by_choice(mut itinerary: Itinerary) -> Itinerary {
    itinerary.notes.on_journey.retain(|note| !matches!(note, Note::LongWait { stop: None, .. }));
    itinerary
}
