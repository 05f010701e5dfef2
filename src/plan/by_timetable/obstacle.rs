//! Why a trip has no journey: the first of its conditions that there would be one without.

use super::journeys::TimetableTrip;
use crate::plan::model::places::ends::nearest_stop;
use crate::plan::notes::Obstacle;
use crate::plan::search::clock::NEVER;
use crate::plan::search::interrupt::Interrupted;
use crate::plan::search::raptor::query::Terms;

impl TimetableTrip<'_> {
    pub fn obstacle(&mut self, terms: &Terms) -> Result<Obstacle, Interrupted> {
        let has_calls = !terms.calls.is_empty();
        let limits_rides = terms.max_rides < usize::MAX;
        let limits_walks = terms.max_walk < NEVER;
        let free = Terms { calls: &[], max_rides: usize::MAX, max_walk: NEVER, ..terms.clone() };
        if !(has_calls || limits_rides || limits_walks) || !self.has_a_journey(&free)? {
            return self.obstacle_in_the_feed();
        }
        if has_calls && self.has_a_journey(&Terms { calls: &[], ..terms.clone() })? {
            return Ok(Obstacle::Calls);
        }
        if limits_rides
            && let Some(fewest) =
                self.searcher.latest_departures(&Terms { max_rides: usize::MAX, ..terms.clone() })?.0.first()
        {
            return Ok(Obstacle::TooFewRides { needed: fewest.ride_count(), allowed: terms.max_rides });
        }
        let is_the_walk = limits_walks && self.has_a_journey(&Terms { max_walk: NEVER, ..terms.clone() })?;
        Ok(if is_the_walk { Obstacle::WalkLimit(terms.max_walk) } else { Obstacle::CallsAndLimits })
    }

    fn has_a_journey(&mut self, terms: &Terms) -> Result<bool, Interrupted> {
        Ok(self.searcher.latest_departure(terms)?.is_some())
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
