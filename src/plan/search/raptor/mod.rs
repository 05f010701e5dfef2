//! RAPTOR, after Delling, Pajor and Werneck, "Round-Based Public Transit Routing" (2012).
//!
//! Round k finds the earliest time at each stop with at most k rides. The paper's routes and trips
//! are patterns and runs here, since GTFS has other uses for those words. Start with `rounds.rs`.
//!
//! Eight things differ from the paper:
//!
//! - It runs backwards, for the latest departure, as well as forwards. All of it is written as if
//!   forwards, and `view.rs` mirrors the timetable.
//! - No ride may overlap a call, so `scan.rs` scans a pattern once for each gap between calls.
//! - Footpaths are no fixed list, but a graph (`footpaths.rs`) that each round searches.
//! - A rule for changes, or a station's pathways, can bar the quickest way to a stop, so `changes.rs`
//!   may look for another.
//! - A vehicle may go on as another run. `staying.rs` follows it within the same round.
//! - A walk's length may be limited. `limited_walks.rs` then keeps several times for a node.
//! - Live data lies over the timetable. `schedule.rs` makes more patterns of it.
//! - A search may keep to the corridor that one the other way has left (`guide.rs`).

mod arrivals;
mod boarding;
mod changes;
pub mod days;
mod direction;
pub mod footpaths;
pub mod guide;
mod guiding;
pub mod journey;
pub mod kept_footpaths;
mod labels;
mod limited_walks;
pub mod memory;
pub mod node;
pub mod query;
mod rounds;
mod scan;
pub mod schedule;
mod state;
mod staying;
mod unlimited_walks;
mod view;
pub mod walker;
pub mod walking;

use super::clock::{Moment, NEVER};
use super::interrupt::Interrupted;
use direction::Direction;
use guide::Guide;
use journey::TransitJourney;
use memory::RaptorMemory;
use query::{Terms, TransitQuery};
use state::Raptor;

/// Searches for one trip, each on its own terms.
pub struct Searcher<'a> {
    pub query: &'a TransitQuery<'a>,
    pub memory: &'a mut RaptorMemory,
}

impl Searcher<'_> {
    /// The journeys that leave latest with ever more rides. Each leaves later than the one before.
    pub fn latest_departures(&mut self, terms: &Terms) -> Result<(Vec<TransitJourney>, Guide), Interrupted> {
        let search = self.run(Direction::Backward, &Terms { max_walk: NEVER, ..terms.clone() })?;
        let (guide, mut journeys) = (search.guide(), search.journeys);
        // Most journeys keep to the limit anyway. Only those with so few rides that they do not are sought again.
        if let Some(last) = journeys.iter().rposition(|journey| journey.longest_walk > terms.max_walk) {
            let max_rides = journeys.get(last + 1).map_or(terms.max_rides, |next| next.ride_count() - 1);
            let limited = self.run(Direction::Backward, &Terms { max_rides, ..terms.clone() })?;
            journeys.splice(..=last, limited.journeys);
        }
        Ok((journeys, guide))
    }

    /// The last of those.
    pub fn latest_departure(&mut self, terms: &Terms) -> Result<Option<TransitJourney>, Interrupted> {
        self.best(Direction::Backward, terms, |mut search| search.journeys.pop())
    }

    pub fn latest_departure_and_guide(
        &mut self,
        terms: &Terms,
    ) -> Result<(Option<TransitJourney>, Guide), Interrupted> {
        self.best(Direction::Backward, terms, |mut search| (search.journeys.pop(), search.guide()))
    }

    /// Like that, where the limit on walking is known to bind.
    pub fn latest_with_less_walking(
        &mut self,
        terms: &Terms,
    ) -> Result<(Option<TransitJourney>, Guide), Interrupted> {
        let mut search = self.run(Direction::Backward, terms)?;
        Ok((search.journeys.pop(), search.guide()))
    }

    /// The journey that leaves as the window opens and arrives soonest, with as few rides as that allows.
    pub fn earliest_arrival(&mut self, terms: &Terms) -> Result<Option<TransitJourney>, Interrupted> {
        self.best(Direction::Forward, terms, |mut search| search.journeys.pop())
    }

    /// The journey that leaves as the window opens with fewest rides, and arrives as soon as those allow.
    pub fn fewest_rides(&mut self, terms: &Terms) -> Result<Option<TransitJourney>, Interrupted> {
        Ok(self.run(Direction::Forward, terms)?.journeys.into_iter().next())
    }

    /// How soon one can be anywhere after leaving as the window opens. Reaching the goal does not end it.
    pub fn explore(&mut self, terms: &Terms) -> Result<Guide, Interrupted> {
        Ok(self.run_with_no_target(terms)?.guide_with_patterns())
    }

    /// The same, for only the first part of the window.
    pub fn explore_until(&mut self, end: Moment, terms: &Terms) -> Result<Guide, Interrupted> {
        Ok(self.run_with_no_target(&Terms { window: terms.window.start..end, ..terms.clone() })?.guide())
    }

    fn run_with_no_target(&mut self, terms: &Terms) -> Result<Raptor<'_>, Interrupted> {
        let terms = Terms { max_walk: NEVER, ..terms.clone() };
        let mut search = Raptor::new(self.query, self.memory, Direction::Forward, &terms);
        search.run(&self.query.ends.start, &[], &terms)?;
        Ok(search)
    }

    /// Searches with no limit on walking, and again only if the best journey then breaks it.
    fn best<R>(
        &mut self,
        direction: Direction,
        terms: &Terms,
        take: impl Fn(Raptor) -> R,
    ) -> Result<R, Interrupted> {
        let search = self.run(direction, &Terms { max_walk: NEVER, ..terms.clone() })?;
        if search.journeys.last().is_none_or(|journey| journey.longest_walk <= terms.max_walk) {
            return Ok(take(search));
        }
        self.run(direction, terms).map(take)
    }

    fn run(&mut self, direction: Direction, terms: &Terms) -> Result<Raptor<'_>, Interrupted> {
        let (sources, targets) = direction.order(&self.query.ends.start, &self.query.ends.goal);
        let mut search = Raptor::new(self.query, self.memory, direction, terms);
        search.run(sources, targets, terms)?;
        Ok(search)
    }
}
