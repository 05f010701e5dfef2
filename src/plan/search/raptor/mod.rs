//! RAPTOR, after Delling, Pajor and Werneck, "Round-Based Public Transit Routing" (2012).
//!
//! Round k finds the earliest time at each stop with at most k rides. The paper's routes and trips
//! are patterns and runs here, since GTFS has other uses for those words. Start with `rounds.rs`.
//!
//! Five things differ from the paper:
//!
//! - It runs backwards, for the latest departure, as well as forwards. All of it is written as if
//!   forwards, and `view.rs` mirrors the timetable.
//! - No ride may overlap a call, so `scan.rs` scans a pattern once for each gap between calls.
//! - Footpaths are no fixed list, but a graph (`footpaths.rs`) that each round searches.
//! - A rule for changes, or a station's pathways, can bar the quickest way to a stop, so `boarding.rs`
//!   may look for another.
//! - A vehicle may go on as another run. `staying.rs` follows it within the same round.

mod boarding;
pub mod days;
mod direction;
pub mod footpaths;
pub mod journey;
pub mod query;
mod rounds;
mod scan;
mod state;
mod staying;
mod view;
pub mod walking;

pub use state::RaptorMemory;

use super::clock::{DAY, Moment};
use super::interrupt::Interrupted;
use direction::Direction;
use journey::TransitJourney;
use query::TransitQuery;
use std::ops::Range;

/// The journeys that leave latest with ever more rides. Each leaves later than the one before.
pub fn latest_departures(
    query: &TransitQuery,
    memory: &mut RaptorMemory,
    calls: &[Range<Moment>],
    max_rides: usize,
) -> Result<Vec<TransitJourney>, Interrupted> {
    // The search adds the boarding time before each ride. Backwards, that puts one at the goal,
    // where none is due, and none at the start. So it begins that much early, and ends that much late.
    let window = -query.boarding..DAY - query.boarding;
    let mut journeys = rounds::run(query, memory, Direction::Backward, calls, window, max_rides)?;
    for journey in &mut journeys {
        journey.time = -(journey.time + query.boarding);
    }
    Ok(journeys)
}

/// The journey that leaves at `depart` and arrives soonest, if that is by the deadline.
pub fn earliest_arrival(
    query: &TransitQuery,
    memory: &mut RaptorMemory,
    calls: &[Range<Moment>],
    max_rides: usize,
    depart: Moment,
) -> Result<Option<TransitJourney>, Interrupted> {
    Ok(rounds::run(query, memory, Direction::Forward, calls, depart..0, max_rides)?.pop())
}
