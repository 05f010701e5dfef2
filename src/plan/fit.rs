//! Fitting a call: finding, for every start that it could have, how late one could leave.

use super::answer::Fit;
use super::error::Error;
use super::faults::TripFault;
use super::planner::{Departures, Outcome, Planner};
use super::search::clock::{Moment, NEVER, Outline, with_call};
use super::search::interrupt::Interrupted;
use super::trip::{MovableCall, Trip};
use std::cmp::Reverse;
use std::ops::Range;
use std::time::{Duration, SystemTime};

const LONGEST_WINDOW: Duration = Duration::from_secs(48 * 3600);
const ONE_MINUTE: Duration = Duration::from_secs(60);

/// Plans the trip, with its movable call, if it has one, at the best time.
pub fn plan(planner: &mut dyn Planner, trip: &Trip) -> Result<(Outcome, Option<Fit>), Error> {
    let fixed = trip.call_spans();
    let Some(movable) = &trip.movable_call else { return Ok((planner.plan(&fixed)?, None)) };
    let calls = every_option(movable)?;
    let options: Vec<Range<Moment>> = calls.iter().map(|call| trip.span(call)).collect();
    let departures = planner.departures(&fixed, &options)?;
    // Among equals, this takes the first.
    let best = (0..calls.len()).min_by_key(|&option| Reverse(departures[option])).unwrap_or(0);

    let outcome = planner.plan(&with_call(&fixed, options[best].clone()))?;
    let starts = calls.iter().map(|call| call.start);
    let departures = departures.into_iter().map(|depart| trip.time(depart?));
    Ok((outcome, Some(Fit { call: calls[best].clone(), options: starts.zip(departures).collect() })))
}

/// The call at each whole minute that keeps it inside its window. There is one at least.
fn every_option(MovableCall { length, window }: &MovableCall) -> Result<Vec<Range<SystemTime>>, TripFault> {
    let width = window.end.duration_since(window.start).unwrap_or_default();
    if length.is_zero() || width > LONGEST_WINDOW {
        return Err(TripFault::CallToFitOutOfRange);
    }
    let mut calls = Vec::new();
    let mut offset = until_a_whole_minute(window.start);
    while offset.saturating_add(*length) <= width {
        let start = window.start + offset;
        calls.push(start..start + *length);
        offset += ONE_MINUTE;
    }
    if calls.is_empty() {
        return Err(TripFault::CallDoesNotFit { length: *length, window: width });
    }
    Ok(calls)
}

fn until_a_whole_minute(time: SystemTime) -> Duration {
    let nanoseconds_to_the_epoch = match time.duration_since(SystemTime::UNIX_EPOCH) {
        Ok(since) => -(since.as_nanos() as i128),
        Err(before) => before.duration().as_nanos() as i128,
    };
    Duration::from_nanos(nanoseconds_to_the_epoch.rem_euclid(ONE_MINUTE.as_nanos() as i128) as u64)
}

/// The journey that leaves latest with a call, if that is `after` one time. It is known to be `by` another.
pub struct Sought {
    pub call: Range<Moment>,
    pub after: Moment,
    pub by: Moment,
}

/// For timetables, where neighbouring starts mostly share an answer.
///
/// The calls from 8:00 to 8:20 and from 8:05 to 8:25, and all between them, cover 8:05 to 8:20. None
/// of them can allow a later departure than that shorter call does. So one search gives a bound for
/// them all, and each that a journey at the bound can bear is settled. The rest are halved.
pub fn departures_by_halving(
    options: &[Range<Moment>],
    without_call: Outline,
    mut search: impl FnMut(Sought) -> Result<Option<Outline>, Interrupted>,
) -> Result<Departures, Interrupted> {
    let mut departures = vec![None; options.len()];
    let mut groups = vec![Group { options: (0..options.len()).collect(), bound: without_call.depart }];
    let mut journeys = vec![without_call];

    while let Some(mut group) = groups.pop() {
        group.settle(options, &journeys, &mut departures);
        let (Some(&first), Some(&last)) = (group.options.first(), group.options.last()) else { continue };
        let common = options[last].start..options[first].end;
        if first == last || !common.is_empty() {
            let bearing = journeys.iter().filter(|journey| journey.bears(&common));
            let mut latest = bearing.map(|journey| journey.depart).max();
            if latest != Some(group.bound) {
                let later =
                    search(Sought { call: common, after: latest.unwrap_or(-NEVER), by: group.bound })?;
                latest = later.as_ref().map(|journey| journey.depart).or(latest);
                journeys.extend(later);
            }
            // If the common part leaves no journey, no option does.
            let Some(latest) = latest else { continue };
            group.bound = latest;
        }
        if first == last {
            departures[first] = Some(group.bound);
            continue;
        }
        group.settle(options, &journeys, &mut departures);
        let later = group.options.split_off(group.options.len() / 2);
        groups.push(Group { options: later, bound: group.bound });
        groups.push(group);
    }
    Ok(departures)
}

/// Some options, in order, none of which allows a departure after `bound`.
struct Group {
    options: Vec<usize>,
    bound: Moment,
}

impl Group {
    /// Takes out each option that a known journey at the bound can bear.
    fn settle(&mut self, calls: &[Range<Moment>], journeys: &[Outline], departures: &mut Departures) {
        for &option in &self.options {
            if journeys.iter().any(|journey| journey.depart == self.bound && journey.bears(&calls[option])) {
                departures[option] = Some(self.bound);
            }
        }
        self.options.retain(|&option| departures[option].is_none());
    }
}
