//! What timetables, maps and street tables each do for a trip. `answering.rs` does the rest.

use super::alternative::Why;
use super::error::Error;
use super::itinerary::Itinerary;
use super::notes::{Note, Obstacle};
use super::place::Place;
use super::search::clock::Moment;
use super::search::interrupt::Interrupted;
use super::tools::ends::Ends;
use super::trip::Trip;
use std::ops::Range;

/// The latest departure for each option, if it has one.
pub type Departures = Vec<Option<Moment>>;

/// Something to plan on.
pub trait Ground {
    /// Finds the trip's places, and does some work with a planner for it.
    fn with_planner<R>(&self, trip: &Trip, work: impl Work<R>) -> Result<R, Error>;
}

/// It is given the trip as the planner takes it, from whose deadline all moments count.
pub trait Work<R>: FnOnce(&mut dyn Planner, &Trip) -> Result<R, Error> {}

impl<R, F: FnOnce(&mut dyn Planner, &Trip) -> Result<R, Error>> Work<R> for F {}

/// A trip whose places are found, ready to be planned with any calls.
pub trait Planner {
    fn places(&self) -> Ends<Place>;

    /// Those that hold whatever the journey is.
    fn notes(&self) -> Vec<Note>;

    fn plan(&mut self, calls: &[Range<Moment>]) -> Result<Outcome, Error>;

    /// With the `fixed` calls and each one of `options`, which are in order.
    fn departures(
        &mut self,
        fixed: &[Range<Moment>],
        options: &[Range<Moment>],
    ) -> Result<Departures, Interrupted>;

    /// `None` if it would be after the deadline.
    fn earliest_arrival(
        &mut self,
        calls: &[Range<Moment>],
        depart: Moment,
    ) -> Result<Option<Moment>, Interrupted>;
}

pub struct Outcome {
    /// Its notes are not written yet.
    pub journey: Result<Itinerary, Obstacle>,
    pub notes: Vec<Note>,
    /// They may repeat one another.
    pub alternatives: Vec<Offer>,
}

/// An alternative whose notes are not written yet.
pub struct Offer {
    pub why: Why,
    pub itinerary: Itinerary,
    pub notes: Vec<Note>,
}

impl Outcome {
    pub fn found(itinerary: Itinerary, notes: Vec<Note>) -> Outcome {
        Outcome { journey: Ok(itinerary), notes, alternatives: Vec::new() }
    }

    pub fn none(obstacle: Obstacle) -> Outcome {
        Outcome { journey: Err(obstacle), notes: Vec::new(), alternatives: Vec::new() }
    }
}
