//! RAPTOR, after Delling, Pajor and Werneck, "Round-Based Public Transit Routing" (2012).
//!
//! Round k finds the earliest time at each stop with at most k rides. The paper's routes and trips
//! are patterns and runs here, since GTFS has other uses for those words. Start with `rounds.rs`.
//!
//! Eleven things differ from the paper:
//!
//! - It runs backwards, for the latest departure, as well as forwards. All of it is written as if
//!   forwards, and `view.rs` mirrors the timetable.
//! - No ride may overlap a call, so `scan.rs` scans a pattern once for each gap between calls.
//! - No journey may overlap a call that needs a seat, so each time between those has a search of its own.
//! - Footpaths are no fixed list, but a graph (`footpaths.rs`) that each round searches. After some trips, its
//!   streets are contracted (`contraction.rs`).
//! - A rule for changes, or a station's pathways, can bar the quickest way to a stop, so `changes.rs`
//!   may look for another.
//! - A vehicle may go on as another run. `staying.rs` follows it within the same round.
//! - A walk's length may be limited. `walking.rs` then keeps several times for a node.
//! - Live data lies over the timetable. `live_patterns.rs` makes more patterns of it.
//! - A search may keep to the corridor that one the other way has left (`guide.rs`).
//! - A search that proves large is made again, aimed at its target by lower bounds (`searcher.rs`).
//! - A search may start halfway through a journey, even on board (`resuming.rs`).

mod changes;
mod contraction;
pub mod days;
mod direction;
pub mod footpath_cache;
pub mod footpaths;
pub mod guide;
pub mod labels;
pub mod live_patterns;
mod lower_bounds;
pub mod query;
pub mod resuming;
mod rounds;
mod scan;
pub mod schedule;
mod searcher;
mod staying;
mod view;
pub mod walking;
pub mod where_to_change;

use super::Interrupted;
use super::clock::{Moment, NEVER};
use crate::plan::model::timetable::PatternId;
use direction::Direction;
use guide::Guide;
use query::{Constraints, TransitJourney};
use rounds::Raptor;
use searcher::Outcome;
pub use searcher::Searcher;

/// What a backward search finds.
pub struct Latest {
    /// Those that leave latest with ever more rides. Each leaves later than the one before.
    pub journeys: Vec<TransitJourney>,
    pub guide: Guide,
}

/// A journey, with the guide from the search that found it.
pub type Guided = (TransitJourney, Guide);

impl Searcher<'_> {
    /// False only if every journey takes longer, at any hour.
    pub fn may_take_at_most(&mut self, limit: Moment) -> Result<bool, Interrupted> {
        if limit < 0 {
            return Ok(false);
        }
        let from_the_start = &mut self.memory.bounds[Direction::Backward as usize];
        from_the_start.find_times(self.query, Direction::Backward, limit)?;
        Ok(self.query.ends.goal.iter().any(|&goal| from_the_start.time_from(goal) <= limit))
    }

    pub fn latest_departures(&mut self, constraints: &Constraints) -> Result<Latest, Interrupted> {
        let parts = constraints.calls.free_parts(&constraints.window);
        if let [window] = &parts[..] {
            return self
                .latest_within_one_part(&Constraints { window: window.clone(), ..constraints.clone() });
        }
        // An earlier part is of use only with fewer rides.
        let (mut journeys, mut max_rides) = (Vec::new(), Some(constraints.max_rides));
        for window in parts.into_iter().rev() {
            let Some(limit) = max_rides else { break };
            let found = self.latest_within_one_part(&Constraints {
                window,
                max_rides: limit,
                ..constraints.clone()
            })?;
            journeys.splice(..0, found.journeys);
            max_rides = journeys.first().map_or(max_rides, |fewest| fewest.ride_count().checked_sub(1));
        }
        Ok(Latest { journeys, guide: Guide::none() })
    }

    fn latest_within_one_part(&mut self, constraints: &Constraints) -> Result<Latest, Interrupted> {
        let search =
            self.run(Direction::Backward, &Constraints { max_walk: NEVER, ..constraints.clone() })?;
        let (guide, mut journeys) = (self.guide(&search), search.journeys);
        // Most journeys keep to the limit anyway. Only those with so few rides that they do not are sought again.
        if let Some(last) = journeys.iter().rposition(|journey| journey.longest_walk > constraints.max_walk) {
            let max_rides =
                journeys.get(last + 1).map_or(constraints.max_rides, |next| next.ride_count() - 1);
            // If the quickest walk all the way is too long, so is any other.
            let limited = match max_rides {
                0 => Vec::new(),
                _ => {
                    self.run(Direction::Backward, &Constraints { max_rides, ..constraints.clone() })?.journeys
                }
            };
            if last + 1 == journeys.len() {
                self.broken_limit = Some(constraints.max_walk);
            }
            journeys.splice(..=last, limited);
        }
        Ok(Latest { journeys, guide })
    }

    /// Whatever its rides.
    pub fn latest_departure(
        &mut self,
        constraints: &Constraints,
    ) -> Result<Option<TransitJourney>, Interrupted> {
        // Fitting a call asks this many times, and a limit that has bound once mostly does again.
        if self.broken_limit == Some(constraints.max_walk) {
            return self.in_the_nearest_part(Direction::Backward, constraints, |searcher, part| {
                Ok(searcher.run(Direction::Backward, part)?.journeys.pop())
            });
        }
        self.best(Direction::Backward, constraints, |_, mut found| found.journeys.pop())
    }

    pub fn latest_departure_and_guide(
        &mut self,
        constraints: &Constraints,
    ) -> Result<Option<Guided>, Interrupted> {
        self.best(Direction::Backward, constraints, Self::guided)
    }

    /// Like that, where the limit on walking is known to bind.
    pub fn latest_with_less_walking(
        &mut self,
        constraints: &Constraints,
    ) -> Result<Option<Guided>, Interrupted> {
        self.in_the_nearest_part(Direction::Backward, constraints, |searcher, part| {
            let found = searcher.run(Direction::Backward, part)?;
            Ok(searcher.guided(found))
        })
    }

    /// The journey that arrives soonest, with as few rides as that allows. It leaves as soon as it may.
    pub fn earliest_arrival(
        &mut self,
        constraints: &Constraints,
    ) -> Result<Option<TransitJourney>, Interrupted> {
        self.best(Direction::Forward, constraints, |_, mut found| found.journeys.pop())
    }

    pub fn earliest_arrival_and_guide(
        &mut self,
        constraints: &Constraints,
    ) -> Result<Option<Guided>, Interrupted> {
        self.best(Direction::Forward, constraints, Self::guided)
    }

    /// The journey that leaves as the window opens with fewest rides, and arrives as soon as those allow.
    pub fn fewest_rides(&mut self, constraints: &Constraints) -> Result<Option<TransitJourney>, Interrupted> {
        let parts = constraints.calls.free_parts(&constraints.window);
        let Some(window) = parts.into_iter().next() else { return Ok(None) };
        Ok(self
            .run(Direction::Forward, &Constraints { window, ..constraints.clone() })?
            .journeys
            .into_iter()
            .next())
    }

    /// How soon one can be anywhere after leaving as the window opens. Reaching the goal does not end it.
    pub fn explore(&mut self, constraints: &Constraints) -> Result<Guide, Interrupted> {
        // Keeping to a limit on walking takes longer. But if it binds, that leaves a narrower corridor.
        let max_walk = self.broken_limit.filter(|&limit| limit == constraints.max_walk).unwrap_or(NEVER);
        let mut search = Raptor::new(
            self.query,
            self.memory,
            Direction::Forward,
            &Constraints { max_walk, ..constraints.clone() },
        );
        search.notes_rides = true;
        search.run(&self.query.ends.start, &[])?;
        let outcome = Outcome::of(search);
        // With no target, it has tried every ride.
        let ridden_from = &self.memory.ridden_from;
        let steps = |&id: &PatternId| {
            Some((id, self.query.schedule.pattern(id).visits.len() - ridden_from[id]? as usize))
        };
        Ok(Guide {
            patterns: Some(ridden_from.ids().iter().filter_map(steps).collect()),
            ..self.guide(&outcome)
        })
    }

    /// The same, for only the first part of the window, and so with no word on patterns.
    pub fn explore_until(&mut self, end: Moment, constraints: &Constraints) -> Result<Guide, Interrupted> {
        let part =
            Constraints { window: constraints.window.start..end, max_walk: NEVER, ..constraints.clone() };
        let mut search = Raptor::new(self.query, self.memory, Direction::Forward, &part);
        search.run(&self.query.ends.start, &[])?;
        let outcome = Outcome::of(search);
        Ok(self.guide(&outcome))
    }

    fn guided(&self, mut found: Outcome) -> Option<Guided> {
        Some((found.journeys.pop()?, self.guide(&found)))
    }

    /// Searches with no limit on walking, and again only if the best journey then breaks it.
    fn best<R>(
        &mut self,
        direction: Direction,
        constraints: &Constraints,
        take: impl Fn(&Self, Outcome) -> Option<R>,
    ) -> Result<Option<R>, Interrupted> {
        self.in_the_nearest_part(direction, constraints, |searcher, part| {
            let search = searcher.run(direction, &Constraints { max_walk: NEVER, ..part.clone() })?;
            if search.journeys.last().is_none_or(|journey| journey.longest_walk <= part.max_walk) {
                return Ok(take(searcher, search));
            }
            searcher.broken_limit = Some(part.max_walk);
            let search = searcher.run(direction, part)?;
            Ok(take(searcher, search))
        })
    }

    /// What `find` gives for the first part of the window, between the seated calls, in which it finds anything.
    fn in_the_nearest_part<R>(
        &mut self,
        direction: Direction,
        constraints: &Constraints,
        find: impl Fn(&mut Self, &Constraints) -> Result<Option<R>, Interrupted>,
    ) -> Result<Option<R>, Interrupted> {
        let mut parts = constraints.calls.free_parts(&constraints.window);
        if direction == Direction::Backward {
            parts.reverse();
        }
        for window in parts {
            if let Some(found) = find(self, &Constraints { window, ..constraints.clone() })? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}
