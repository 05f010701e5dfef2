//! Trips on streets, where a ride can be caught anywhere.

mod following;
pub mod on_map;
pub mod on_table;

use super::chosen::{Step, unix_millis};
use super::itinerary::{Itinerary, Leg};
use super::model::streets::JunctionId;
use super::notes::{Note, Notes};
use super::search::Interrupted;
use super::search::clock::CallTimes;
use super::search::taxi::moves::TaxiNetwork;
use super::search::taxi::{Action, TaxiJourney, TaxiSearch};
use super::step_free::Steps;
use super::tools::{Ends, Point};
use super::trip::Trip;
use crate::engine::journey::Mode;
use std::time::Duration;

// From a journey on streets to its itinerary.

/// What people would call the parts of a network, and where they lie.
pub trait Described: TaxiNetwork {
    /// Whether junctions have names worth listing along a leg.
    const NAMES_EVERY_JUNCTION: bool;

    fn junction_name(&self, junction: JunctionId) -> String;
    fn street_name(&self, way: Self::Way) -> Option<&str>;
    /// Empty without coordinates.
    fn path(&self, way: Self::Way) -> Vec<Point>;
    /// Adds what is known of steps and lifts on a way to its leg, or to the notes.
    fn heed_steps(&self, _steps: Steps, _way: Self::Way, _leg: &mut Leg, _notes: &mut Vec<Note>) {}
}

pub fn itinerary<N: Described>(
    search: &mut TaxiSearch<N>,
    trip: &Trip,
    places: &Ends<String>,
    calls: &CallTimes,
) -> Result<Option<Itinerary>, Interrupted> {
    let Some(journey) = search.journey(calls)? else { return Ok(None) };
    let without_calls = if calls.is_empty() { None } else { search.latest_departure(CallTimes::NONE)? };
    let call_cost = Duration::from_millis(without_calls.map_or(0, |free| free.abs_diff(journey.depart)));
    let steps = ride_steps(trip, &journey.actions);
    Ok(written(search, trip, places, &journey, steps).map(|itinerary| Itinerary { call_cost, ..itinerary }))
}

/// `None` if its times are out of the clock's range.
fn written<N: Described>(
    search: &TaxiSearch<N>,
    trip: &Trip,
    places: &Ends<String>,
    journey: &TaxiJourney<N::Way>,
    steps: Vec<Step>,
) -> Option<Itinerary> {
    let (depart, (legs, notes)) = (trip.time(journey.depart)?, legs(search, trip, places, &journey.actions)?);
    Some(Itinerary { notes: Notes::on_journey(notes), ..Itinerary::new(places.clone(), depart, legs, steps) })
}

fn ride_steps<Way>(trip: &Trip, actions: &[Action<Way>]) -> Vec<Step> {
    let deadline = unix_millis(trip.deadline);
    let rides = actions.chunk_by(|a, b| a.mode == b.mode).filter(|chunk| chunk[0].mode == Mode::Ride);
    rides.map(|ride| Step::Taxi(deadline + ride[0].start..deadline + ride[ride.len() - 1].end)).collect()
}

fn legs<N: Described>(
    &TaxiSearch { network, boarding, .. }: &TaxiSearch<N>,
    trip: &Trip,
    places: &Ends<String>,
    actions: &[Action<N::Way>],
) -> Option<(Vec<Leg>, Vec<Note>)> {
    let (mut legs, mut notes) = (Vec::<Leg>::new(), Vec::new());
    let arrival = actions.last().map(|action| action.end);
    for in_one_mode in actions.chunk_by(|a, b| a.mode == b.mode) {
        let (first, (last, passed)) = (&in_one_mode[0], in_one_mode.split_last()?);
        let start = legs.last().map_or(&places.start[..], Leg::to).to_owned();
        let goal = match first.mode {
            Mode::Wait => start.clone(),
            _ if Some(last.end) == arrival => places.goal.clone(),
            _ => network.junction_name(last.to.junction()),
        };
        let mut leg =
            Leg::new(first.mode, Ends { start, goal }, trip.time(first.start)?, trip.time(last.end)?);
        if N::NAMES_EVERY_JUNCTION && first.mode != Mode::Wait {
            leg.via = passed.iter().map(|action| network.junction_name(action.to.junction())).collect();
        }
        for action in in_one_mode {
            if let Some(way) = action.way {
                let time = Duration::from_millis(action.end.abs_diff(action.start));
                leg.extend(network.street_name(way), time, &network.path(way));
                network.heed_steps(trip.steps, way, &mut leg, &mut notes);
            }
        }
        leg.is_only_boarding =
            first.mode == Mode::Wait && passed.is_empty() && last.end - first.start == boarding;
        // A wait is where the next leg starts.
        if let Some(wait) = legs.last_mut().filter(|before| before.mode == Mode::Wait) {
            wait.extend(None, Duration::ZERO, &leg.path[..leg.path.len().min(1)]);
        }
        legs.push(leg);
    }
    Some((legs, notes))
}
