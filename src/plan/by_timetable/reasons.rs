//! Why a trip has no journey, or none on the day itself.

use super::journeys::TimetableTrip;
use crate::plan::itinerary::Itinerary;
use crate::plan::model::places::ends::nearest_stop;
use crate::plan::model::timetable::FeedId;
use crate::plan::notes::{EmptyDay, Limit, Note, Obstacle};
use crate::plan::search::Interrupted;
use crate::plan::search::clock::{CallTimes, Moment, NEVER, SECOND, unix_time};
use crate::plan::search::raptor::query::Constraints;
use jiff::Timestamp;

impl TimetableTrip<'_> {
    /// For constraints that no journey keeps to.
    pub fn obstacle(&mut self, constraints: &Constraints) -> Result<Obstacle, Interrupted> {
        if let Some(day) = self.empty_day() {
            return Ok(Obstacle::DayWithNothing(day));
        }
        let limits = self.limits_that_bind(constraints)?;
        Ok(match limits[..] {
            [] => self.obstacle_in_the_feed()?,
            [Limit::Calls] => Obstacle::Calls,
            [Limit::Rides(allowed)] => {
                let latest = self.searcher.latest_departures(&without(&limits, constraints))?;
                let needed = latest.journeys.first().map_or(allowed + 1, |fewest| fewest.ride_count());
                Obstacle::TooFewRides { needed, allowed }
            }
            [Limit::Walk(time)] => Obstacle::WalkLimit(time),
            _ => Obstacle::Limits(limits),
        })
    }

    fn empty_day(&self) -> Option<EmptyDay> {
        self.feeds.empty_day_at(unix_time(self.trip.leaves_from.unwrap_or(self.trip.deadline)))
    }

    /// If the latest journey, which leaves at `depart`, has no ride on the day itself, for a reason that is worth
    /// telling. One that only passes midnight is not the day before's.
    pub fn note_on_the_day(
        &mut self,
        constraints: &Constraints,
        depart: Moment,
        itinerary: &Itinerary,
    ) -> Result<Option<Note>, Interrupted> {
        let waits_long = itinerary.notes.on_journey.iter().any(|note| matches!(note, Note::LongWait { .. }));
        let is_on_foot = itinerary.legs.iter().all(|leg| leg.transit.is_none());
        if (waits_long || is_on_foot)
            && let Some(day) = self.empty_day()
        {
            return Ok(Some(Note::DayWithNothing(day)));
        }
        if !waits_long || self.trip.leaves_from.is_some() {
            return Ok(None);
        }
        let Some(midnight) = self.start_of_the_day().filter(|&midnight| depart < midnight) else {
            return Ok(None);
        };
        let on_the_day = Constraints { window: midnight..0, ..constraints.clone() };
        let mut limits = self.limits_that_bind(&on_the_day)?;
        limits.extend(self.avoided.steps.then_some(Limit::Steps));
        Ok(Some(Note::TheDayBefore(limits)))
    }

    /// That of the deadline, on the first feed's clock.
    fn start_of_the_day(&self) -> Option<Moment> {
        let (tables, deadline) = (&self.feeds.tables, unix_time(self.trip.deadline));
        let zone = tables.zones[tables.feeds[FeedId::default()].zone].clone();
        let midnight = Timestamp::from_second(deadline).ok()?.to_zoned_datetime(zone).start_of_day().ok()?;
        Some((midnight.timestamp().as_second() - deadline) * SECOND)
    }

    /// Those in any smallest set of limits that there would be a journey without. There is none with them all.
    fn limits_that_bind(&mut self, constraints: &Constraints) -> Result<Vec<Limit>, Interrupted> {
        let mut limits = Vec::from_iter((!constraints.calls.is_empty()).then_some(Limit::Calls));
        limits.extend((constraints.max_rides < usize::MAX).then_some(Limit::Rides(constraints.max_rides)));
        limits.extend((constraints.max_walk < NEVER).then_some(Limit::Walk(constraints.max_walk)));
        limits.extend((constraints.change_time > 0).then_some(Limit::ChangeTime(constraints.change_time)));
        limits.extend((!constraints.avoided.routes.is_empty()).then_some(Limit::Avoided));
        if limits.is_empty() || !self.has_a_journey(&without(&limits, constraints))? {
            return Ok(Vec::new());
        }
        // A set is a mask of bits, so each comes after its subsets.
        let members = |set: usize| {
            Vec::from_iter((0..limits.len()).filter(|index| set >> index & 1 == 1).map(|index| limits[index]))
        };
        let (whole, mut enough) = ((1 << limits.len()) - 1, Vec::<usize>::new());
        for set in 1..whole {
            let holds_a_smaller = enough.iter().any(|&smaller| smaller & !set == 0);
            if !holds_a_smaller && self.has_a_journey(&without(&members(set), constraints))? {
                enough.push(set);
            }
        }
        // The whole set is known to be enough, if no smaller one is.
        Ok(members(enough.into_iter().reduce(|all, set| all | set).unwrap_or(whole)))
    }

    fn has_a_journey(&mut self, constraints: &Constraints) -> Result<bool, Interrupted> {
        Ok(self.searcher.latest_departure(constraints)?.is_some())
    }

    fn obstacle_in_the_feed(&self) -> Result<Obstacle, Interrupted> {
        let (query, radius) = (self.searcher.query, self.trip.walk_radius);
        if query.is_connected()? {
            return Ok(Obstacle::NoService { runs_later: false });
        }
        for end in self.ends.both() {
            if end.door.is_none() && !query.has_a_ride_in_reach(&end.stops) {
                return Ok(Obstacle::NotServed { stop: end.name.clone() });
            }
            if let Some(door) = end.door.as_ref().filter(|door| door.snaps.is_empty())
                && let Some((_, metres)) =
                    nearest_stop(query.tables, door.point).filter(|(_, metres)| *metres > radius)
            {
                return Ok(Obstacle::FarFromStops { place: end.name.clone(), metres, radius });
            }
        }
        Ok(Obstacle::NoLines)
    }
}

fn without<'a>(limits: &[Limit], constraints: &Constraints<'a>) -> Constraints<'a> {
    let mut looser = constraints.clone();
    for limit in limits {
        match limit {
            Limit::Calls => looser.calls = CallTimes::NONE,
            Limit::ChangeTime(_) => looser.change_time = 0,
            Limit::Avoided => looser.avoided.routes = &[],
            // The footpaths of a trip stay as they are, so another trip finds out what steps rule out.
            Limit::Steps => {}
            Limit::Rides(_) => looser.max_rides = usize::MAX,
            Limit::Walk(_) => looser.max_walk = NEVER,
        }
    }
    looser
}
