//! RAPTOR, after Delling, Pajor and Werneck, "Round-Based Public Transit Routing" (2012).
//!
//! Round k finds the earliest time at each stop with at most k rides. The paper's routes and trips
//! are patterns and runs here, since GTFS has other uses for those words. Start with `rounds.rs`.
//!
//! Seven things differ from the paper:
//!
//! - It runs backwards, for the latest departure, as well as forwards. All of it is written as if
//!   forwards, and `view.rs` mirrors the timetable.
//! - No ride may overlap a call, so `scan.rs` scans a pattern once for each gap between calls.
//! - Footpaths are no fixed list, but a graph (`footpaths.rs`) that each round searches.
//! - A rule for changes, or a station's pathways, can bar the quickest way to a stop, so `boarding.rs`
//!   may look for another.
//! - A vehicle may go on as another run. `staying.rs` follows it within the same round.
//! - A walk's length may be limited. `limited_walks.rs` then keeps several times for a node.
//! - Live data lies over the timetable. `schedule.rs` makes more patterns of it.

mod arrivals;
mod boarding;
pub mod days;
mod direction;
pub mod footpaths;
pub mod journey;
mod limited_walks;
pub mod query;
mod rounds;
mod scan;
pub mod schedule;
mod state;
mod staying;
mod view;
pub mod walking;

pub use state::RaptorMemory;

use super::clock::{Moment, NEVER};
use super::interrupt::Interrupted;
use direction::Direction;
use journey::TransitJourney;
use query::{Terms, TransitQuery};

/// Searches for one trip, each on its own terms.
pub struct Searcher<'a> {
    pub query: &'a TransitQuery<'a>,
    pub memory: &'a mut RaptorMemory,
}

impl Searcher<'_> {
    /// The journeys that leave latest with ever more rides. Each leaves later than the one before.
    pub fn latest_departures(&mut self, terms: &Terms) -> Result<Vec<TransitJourney>, Interrupted> {
        let mut journeys = self.run(Direction::Backward, &Terms { max_walk: NEVER, ..terms.clone() })?;
        // Most journeys keep to the limit anyway. Only those with so few rides that they do not are sought again.
        if let Some(last) = journeys.iter().rposition(|journey| journey.longest_walk > terms.max_walk) {
            let max_rides = journeys.get(last + 1).map_or(terms.max_rides, |next| next.ride_count() - 1);
            journeys.splice(..=last, self.run(Direction::Backward, &Terms { max_rides, ..terms.clone() })?);
        }
        Ok(journeys)
    }

    /// The last of those.
    pub fn latest_departure(&mut self, terms: &Terms) -> Result<Option<TransitJourney>, Interrupted> {
        self.best(Direction::Backward, terms)
    }

    /// The journey that leaves as the window opens and arrives soonest, with as few rides as that allows.
    pub fn earliest_arrival(&mut self, terms: &Terms) -> Result<Option<TransitJourney>, Interrupted> {
        self.best(Direction::Forward, terms)
    }

    /// The journey that leaves as the window opens with fewest rides, and arrives as soon as those allow.
    pub fn fewest_rides(&mut self, terms: &Terms) -> Result<Option<TransitJourney>, Interrupted> {
        Ok(self.run(Direction::Forward, terms)?.into_iter().next())
    }

    /// Like `latest_departure`, where the limit on walking is known to bind.
    pub fn latest_with_less_walking(&mut self, terms: &Terms) -> Result<Option<TransitJourney>, Interrupted> {
        Ok(self.run(Direction::Backward, terms)?.pop())
    }

    fn best(&mut self, direction: Direction, terms: &Terms) -> Result<Option<TransitJourney>, Interrupted> {
        match self.run(direction, &Terms { max_walk: NEVER, ..terms.clone() })?.pop() {
            Some(journey) if journey.longest_walk > terms.max_walk => Ok(self.run(direction, terms)?.pop()),
            found => Ok(found),
        }
    }

    fn run(&mut self, direction: Direction, terms: &Terms) -> Result<Vec<TransitJourney>, Interrupted> {
        if direction == Direction::Forward {
            return rounds::run(self.query, self.memory, direction, terms);
        }
        // The search adds the boarding time before each ride. Backwards, that puts one at the goal,
        // where none is due, and none at the start. So it begins that much early, and ends that much late.
        let boarding: Moment = self.query.boarding;
        let window = terms.window.start + boarding..terms.window.end + boarding;
        let mut journeys =
            rounds::run(self.query, self.memory, direction, &Terms { window, ..terms.clone() })?;
        for journey in &mut journeys {
            journey.time = -(journey.time + boarding);
        }
        Ok(journeys)
    }
}
