//! From a trip to its answer, on anything: the deadline and the margin, the soonest arrival, and the notes.

use super::answer::{Alternative, Answer, Fit, Why};
use super::error::{Error, TripFault};
use super::itinerary::{Itinerary, Leg};
use super::notes::{BadNews, Note, Notes, Obstacle};
use super::router::{Routable, Router, Routing};
use super::search::clock::{Moment, with_call};
use super::trip::{MovableCall, Trip, after, before};
use std::cmp::Reverse;
use std::ops::Range;
use std::time::{Duration, SystemTime};

const DAY: Duration = Duration::from_secs(24 * 3600);

/// `more_notes` come last, but for those on live data.
pub fn answer(data: &impl Routable, trip: &Trip, more_notes: Vec<Note>) -> Result<Answer, Error> {
    let (due, deadline) = match trip.leaves_from {
        None => (before(trip.deadline, trip.margin), trip.deadline),
        Some(depart) => match soonest_arrival(data, trip, depart, after(depart, DAY))? {
            Some(arrival) => (arrival, after(arrival, trip.margin)),
            None => (after(depart, DAY), after(depart, DAY)),
        },
    };
    let ((routing, fit), places, general_notes) =
        data.with_router(&Trip { deadline: due, ..trip.clone() }, |router: &mut dyn Router, trip: &Trip| {
            Ok((plan_with_best_call(router, trip)?, router.places(), router.notes()))
        })?;
    let leaves_too_soon = routing.journey.as_ref().is_ok_and(|found| Some(found.depart) < trip.leaves_from);
    let Routing { journey, mut alternatives } =
        if leaves_too_soon { Routing::none(Obstacle::OverADay) } else { routing };

    let now = trip.now.filter(|&now| now < deadline);
    let is_too_late = journey.as_ref().is_ok_and(|found| Some(found.depart) < now);
    if trip.wants_alternatives && (is_too_late || journey.is_err()) {
        let mut with_its_calls = Trip { movable_call: None, ..trip.clone() };
        with_its_calls.calls.extend(fit.as_ref().map(|fit| fit.call()));
        let depart = before(deadline, DAY).max(now.unwrap_or(SystemTime::UNIX_EPOCH));
        let depart = trip.leaves_from.map_or(depart, |given| given.max(depart));
        alternatives.splice(..0, soonest_journey(data, &with_its_calls, depart, after(deadline, DAY))?);
    }
    let mut alternatives = without_repeats(journey.as_ref().ok(), alternatives);

    let mut general = [general_notes, more_notes].concat();
    if let Some((live, now)) = trip.live.as_ref().zip(trip.now) {
        let is_in_the_past = !is_too_late && journey.as_ref().is_ok_and(|found| found.depart < now);
        general.extend(is_in_the_past.then_some(Note::InThePast).into_iter().chain(live.notes(now)));
    }
    let outcome = match journey {
        Ok(mut itinerary) => {
            for alternative in &mut alternatives {
                drop_routine_notes(&mut alternative.unsaid.on_journey, &itinerary.notes.on_journey);
            }
            itinerary.notes.bad_news = is_too_late.then_some(BadNews::TooLate);
            itinerary.notes.general = general;
            Ok(itinerary)
        }
        Err(mut obstacle) => {
            if let Obstacle::NoService { runs_later } = &mut obstacle {
                *runs_later = !alternatives.is_empty();
            }
            let bad_news = BadNews::NoJourney(places.map(|place| place.name.clone()), obstacle);
            Err(Notes { bad_news: Some(bad_news), general, ..Notes::default() })
        }
    };
    Ok(Answer { outcome, fit, places, deadline, alternatives })
}

/// If it is by `last`. It is rounded up to a whole second, as a timetable's deadline must be.
fn soonest_arrival(
    data: &impl Routable,
    trip: &Trip,
    depart: SystemTime,
    last: SystemTime,
) -> Result<Option<SystemTime>, Error> {
    let trip = Trip { deadline: whole_second_from(last), leaves_from: Some(depart), ..trip.clone() };
    data.with_router(&trip, |router: &mut dyn Router, trip: &Trip| {
        let arrival = router.earliest_arrival(&trip.call_spans(), trip.earliest_departure().unwrap_or(0))?;
        Ok(arrival.and_then(|arrival| trip.time(arrival)).map(whole_second_from))
    })
}

/// Of the journeys that arrive soonest, the one that leaves last.
fn soonest_journey(
    data: &impl Routable,
    trip: &Trip,
    depart: SystemTime,
    last: SystemTime,
) -> Result<Option<Alternative>, Error> {
    let Some(deadline) = soonest_arrival(data, trip, depart, last)? else { return Ok(None) };
    let trip = Trip { deadline, leaves_from: Some(depart), wants_alternatives: false, ..trip.clone() };
    let Routing { journey, .. } =
        data.with_router(&trip, |router: &mut dyn Router, trip: &Trip| router.plan(&trip.call_spans()))?;
    Ok(journey.ok().map(|itinerary| Alternative::new(Why::Soonest, itinerary)))
}

/// Those of a kind that is `said` already.
fn drop_routine_notes(notes: &mut Vec<Note>, said: &[Note]) {
    notes.retain(|note| !(note.is_routine() && said.iter().any(|other| other.is_of_one_kind_with(note))));
}

fn whole_second_from(time: SystemTime) -> SystemTime {
    let nanoseconds = time.duration_since(SystemTime::UNIX_EPOCH).map_or(0, |since| since.subsec_nanos());
    if nanoseconds == 0 { time } else { after(time, Duration::new(0, 1_000_000_000 - nanoseconds)) }
}

fn without_repeats(answer: Option<&Itinerary>, alternatives: Vec<Alternative>) -> Vec<Alternative> {
    let is_the_same = |one: &Itinerary, other: &Itinerary| {
        let outline =
            |leg: &Leg| (leg.mode, leg.start, leg.end, leg.transit.as_ref().map(|ride| ride.trip_id.clone()));
        one.legs.iter().map(outline).eq(other.legs.iter().map(outline))
    };
    let mut kept: Vec<Alternative> = Vec::new();
    for alternative in alternatives {
        let mut known = answer.into_iter().chain(kept.iter().map(|kept| &kept.itinerary));
        if !known.any(|known| is_the_same(known, &alternative.itinerary)) {
            kept.push(alternative);
        }
    }
    kept
}

// Fitting a call: finding, for every start that it could have, how late one could leave.

const LONGEST_WINDOW: Duration = Duration::from_secs(48 * 3600);
const ONE_MINUTE: Duration = Duration::from_secs(60);

/// Plans the trip, with its movable call, if it has one, at the best time.
fn plan_with_best_call(router: &mut dyn Router, trip: &Trip) -> Result<(Routing, Option<Fit>), Error> {
    let fixed = trip.call_spans();
    let Some(movable) = &trip.movable_call else { return Ok((router.plan(&fixed)?, None)) };
    let calls = every_option(movable)?;
    let options: Vec<Range<Moment>> = calls.iter().map(|call| trip.span(call)).collect();
    let departures = router.departures(&fixed, &options)?;
    // Among equals, this takes the first.
    let best = (0..calls.len()).min_by_key(|&option| Reverse(departures[option])).unwrap_or(0);

    let routing = router.plan(&with_call(&fixed, options[best].clone()))?;
    let starts = calls.iter().map(|call| call.start);
    let departures = departures.into_iter().map(|depart| trip.time(depart?));
    Ok((routing, Some(Fit { call: calls[best].clone(), options: starts.zip(departures).collect() })))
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
