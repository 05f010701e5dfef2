//! Fitting a call: which starts it could have, and how late one could leave with each.

use super::answer::{Fit, Start};
use super::error::{Error, TripFault};
use super::notes::Obstacle;
use super::router::{Departures, Router, Routing};
use super::search::Interrupted;
use super::search::clock::{CallTimes, Moment, NEVER, Spans};
use super::trip::{MovableCall, Trip};
use std::cmp::Reverse;
use std::ops::Range;
use std::time::{Duration, SystemTime};

const LONGEST_WINDOW: Duration = Duration::from_secs(48 * 3600);
const ONE_MINUTE: Duration = Duration::from_secs(60);

/// With no departures yet. `None` if the trip has no call to fit.
pub fn starts_of(trip: &Trip) -> Result<Option<Fit>, TripFault> {
    let Some(movable) = &trip.movable_call else { return Ok(None) };
    let calls = every_option(movable)?;
    let first = calls[0].clone();
    let now = trip.now.filter(|&now| now < trip.deadline);
    let others = Vec::from_iter(
        trip.calls.iter().map(|call| &call.during).chain(&trip.engagements).filter(|other| !other.is_empty()),
    );
    let start = |call: Range<SystemTime>| Start {
        time: call.start,
        is_taken: others.iter().any(|other| other.start < call.end && call.start < other.end),
        depart: None,
    };
    let starts = calls.into_iter().filter(|call| Some(call.start) >= now).map(start).collect();
    Ok(Some(Fit { call: first, starts }))
}

/// The call at each start that is not taken, in order.
pub fn free_calls(fit: &Fit) -> Vec<Range<SystemTime>> {
    let length = fit.call.end.duration_since(fit.call.start).unwrap_or_default();
    fit.starts.iter().filter(|start| !start.is_taken).map(|start| start.time..start.time + length).collect()
}

/// Plans the trip with any call to fit at the best time, and fills in the departures of `fit`.
pub fn plan_with_best_call(
    router: &mut dyn Router,
    trip: &Trip,
    fit: Option<Fit>,
) -> Result<(Routing, Option<Fit>), Error> {
    let fixed = trip.call_times();
    let Some(mut fit) = fit else { return Ok((router.plan(&fixed)?, None)) };
    let calls = free_calls(&fit);
    if calls.is_empty() {
        return Ok((
            Routing::none(Obstacle::NoFreeStart { have_all_passed: fit.starts.is_empty() }),
            Some(fit),
        ));
    }
    let options: Vec<Range<Moment>> = calls.iter().map(|call| trip.span(call)).collect();
    let departures = match trip.seats_every_call {
        true => departures_when_seated(router, &fixed, &options)?,
        false => router.departures(&fixed, &options)?,
    };
    // Among equals, this takes the first.
    let best = (0..calls.len()).min_by_key(|&option| Reverse(departures[option])).unwrap_or(0);

    fit.call = calls[best].clone();
    for (start, depart) in fit.starts.iter_mut().filter(|start| !start.is_taken).zip(departures) {
        start.depart = depart.and_then(|depart| trip.time(depart));
    }
    Ok((router.plan(&fixed.with(options[best].clone(), trip.seats_every_call))?, Some(fit)))
}

/// With the `fixed` calls, and each one of `options` as a call to sit down for.
///
/// One that ends by the latest departure costs nothing. Any other must follow the journey, and then a later start
/// never means leaving sooner. So where two starts allow the same, all between them do, and any other range is halved.
fn departures_when_seated(
    router: &mut dyn Router,
    fixed: &CallTimes,
    options: &Spans,
) -> Result<Departures, Interrupted> {
    let latest = router.latest_departure(fixed)?;
    let mut departures = vec![latest; options.len()];
    let Some(first) = options.iter().position(|call| latest.is_some_and(|latest| call.end > latest)) else {
        return Ok(departures);
    };
    let mut with_option = |option: usize| router.latest_departure(&fixed.with(options[option].clone(), true));
    let last = options.len() - 1;
    (departures[first], departures[last]) = (with_option(first)?, with_option(last)?);
    let mut ranges = vec![(first, last)];
    while let Some((low, high)) = ranges.pop() {
        let (middle, known) = (low.midpoint(high), departures[low]);
        if known == departures[high] {
            departures[low..high].fill(known);
        } else if low < middle {
            departures[middle] = with_option(middle)?;
            ranges.extend([(low, middle), (middle, high)]);
        }
    }
    Ok(departures)
}

/// For a trip that leaves at a time, the first of `calls` with which it arrives soonest, if it arrives with any.
///
/// Neighbouring calls have a part in common, and none of them allows a sooner arrival than that part does.
/// So a group that cannot beat the best so far is dropped whole, and any other is halved.
pub fn soonest_call(
    router: &mut dyn Router,
    trip: &Trip,
    calls: &[Range<SystemTime>],
) -> Result<Option<Range<SystemTime>>, Interrupted> {
    let (fixed, depart) = (trip.call_times(), trip.earliest_departure().unwrap_or(0));
    let mut arrival_with = |call| {
        let calls = fixed.with(call, trip.seats_every_call);
        Ok(router.earliest_arrival(&calls, depart)?.unwrap_or(NEVER))
    };
    let (mut best, mut soonest) = (None, NEVER);
    let mut groups = vec![(calls, arrival_with(0..0)?)];
    while let Some((group, mut bound)) = groups.pop() {
        let (Some(first), Some(last)) = (group.first(), group.last()) else { continue };
        let common = trip.span(last).start..trip.span(first).end;
        if bound < soonest && !common.is_empty() {
            bound = arrival_with(common)?;
        }
        if bound >= soonest {
            continue;
        }
        if group.len() == 1 {
            (best, soonest) = (Some(first.clone()), bound);
        } else {
            let (earlier, later) = group.split_at(group.len() / 2);
            groups.extend([(later, bound), (earlier, bound)]);
        }
    }
    Ok(best)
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
