//! From a trip to its answer, on anything: the deadline and the margin, the soonest arrival, and the notes.

use super::answer::{Alternative, Answer, Fit, Why};
use super::error::Error;
use super::itinerary::{Itinerary, Leg};
use super::movable_call::{free_calls, plan_with_best_call, soonest_call, starts_of};
use super::notes::{BadNews, Note, Notes, Obstacle};
use super::router::{Routable, Router, Routing};
use super::step_free::{self, Steps};
use super::trip::{Trip, after, before};
use std::time::{Duration, SystemTime};

const DAY: Duration = Duration::from_secs(24 * 3600);

/// For this long after its deadline, a trip is taken to be one that is still to be made.
pub const STILL_WANTED: Duration = Duration::from_secs(12 * 3600);

/// `more_notes` come last, but for those on live data.
pub fn answer(data: &impl Routable, trip: &Trip, more_notes: Vec<Note>) -> Result<Answer, Error> {
    let (due, deadline) = match trip.leaves_from {
        None => (before(trip.deadline, trip.margin), trip.deadline),
        Some(depart) => match soonest_arrival(data, trip, depart, after(depart, DAY))? {
            Some(arrival) => (arrival, after(arrival, trip.margin)),
            None => (after(depart, DAY), after(depart, DAY)),
        },
    };
    let fit = starts_of(trip)?;
    let ((routing, fit), places, notes) =
        data.with_router(&Trip { deadline: due, ..trip.clone() }, |router: &mut dyn Router, trip: &Trip| {
            Ok((plan_with_best_call(router, trip, fit)?, router.places(), router.notes()))
        })?;
    let leaves_too_soon = routing.journey.as_ref().is_ok_and(|found| Some(found.depart) < trip.leaves_from);
    let Routing { journey, mut alternatives, departures } =
        if leaves_too_soon { Routing::none(Obstacle::OverADay) } else { routing };

    let now = trip.now.filter(|&now| now < after(deadline, STILL_WANTED));
    let is_too_late = journey.as_ref().is_ok_and(|found| Some(found.depart) < now);
    if trip.wants_alternatives && (is_too_late || journey.is_err()) {
        let depart = before(deadline, DAY).max(now.unwrap_or(SystemTime::UNIX_EPOCH));
        let depart = trip.leaves_from.map_or(depart, |given| given.max(depart));
        alternatives.splice(..0, soonest_journey(data, trip, fit.as_ref(), depart, after(deadline, DAY))?);
    }
    if trip.wants_alternatives && journey.as_ref().is_ok_and(is_in_doubt) {
        alternatives.extend(surer_journey(data, &Trip { deadline: due, ..trip.clone() }, fit.as_ref())?);
    }
    let mut alternatives = without_repeats(journey.as_ref().ok(), alternatives);

    let is_in_the_past = trip.live.is_some()
        && !is_too_late
        && journey.as_ref().is_ok_and(|found| Some(found.depart) < trip.now);
    let general = general_notes(
        trip,
        [notes, more_notes, Vec::from_iter(is_in_the_past.then_some(Note::InThePast))].concat(),
    );
    let outcome = match journey {
        Ok(mut itinerary) => {
            for alternative in &mut alternatives {
                drop_routine_notes(&mut alternative.unsaid.on_journey, &itinerary.notes.on_journey);
            }
            let is_overdue = trip.now >= Some(deadline);
            itinerary.notes.bad_news = is_too_late.then_some(BadNews::TooLate { is_overdue });
            itinerary.notes.general = general;
            Ok(itinerary)
        }
        Err(mut obstacle) => {
            if let Obstacle::NoService { runs_later } = &mut obstacle {
                *runs_later = !alternatives.is_empty();
            }
            if trip.is_step_free() {
                obstacle = step_free::obstacle(obstacle, journey_with_steps(data, trip)?);
            }
            let bad_news = BadNews::NoJourney(places.map(|place| place.name.clone()), obstacle);
            Err(Notes { bad_news: Some(bad_news), general, ..Notes::default() })
        }
    };
    let arrival_without_calls = match trip.leaves_from {
        Some(depart) if trip.wants_alternatives && outcome.is_ok() && !trip.calls.is_empty() => {
            soonest_arrival(data, &Trip { calls: Vec::new(), ..trip.clone() }, depart, due)?
        }
        _ => None,
    };
    let departures = trip.listed.map(|_| departures);
    Ok(Answer {
        outcome,
        fit,
        places,
        deadline,
        alternatives,
        departures,
        arrival_without_calls,
        followed: None,
    })
}

/// These, and then those on any live data.
pub fn general_notes(trip: &Trip, mut notes: Vec<Note>) -> Vec<Note> {
    if let Some((live, now)) = trip.live.as_ref().zip(trip.now) {
        notes.extend(live.notes(now));
    }
    notes
}

/// What is wrong with a trip's call to fit and with each of its places. Planning stops at the first.
pub fn faults(data: &impl Routable, trip: &Trip) -> Vec<Error> {
    let of_places = data.with_router(trip, |_: &mut dyn Router, _: &Trip| Ok(())).err();
    let of_the_call = starts_of(trip).err().map(Error::from);
    of_places.into_iter().flat_map(Error::split).chain(of_the_call).collect()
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
        let arrival = router.earliest_arrival(&trip.call_times(), trip.earliest_departure().unwrap_or(0))?;
        Ok(arrival.and_then(|arrival| trip.time(arrival)).map(whole_second_from))
    })
}

/// Of the journeys that arrive soonest, the one that leaves last. A call that is fitted may move for it.
fn soonest_journey(
    data: &impl Routable,
    trip: &Trip,
    fit: Option<&Fit>,
    depart: SystemTime,
    last: SystemTime,
) -> Result<Option<Alternative>, Error> {
    let mut trip = Trip {
        deadline: whole_second_from(last),
        leaves_from: Some(depart),
        ..trip.clone().with_nothing_else()
    };
    let mut fitted_call = None;
    if let Some(calls) = fit.map(free_calls) {
        let found = data.with_router(&trip, |router: &mut dyn Router, trip: &Trip| {
            Ok(soonest_call(router, trip, &calls)?)
        })?;
        let Some(call) = found else { return Ok(None) };
        trip = trip.call(call.clone());
        fitted_call = Some(call);
    }
    let Some(deadline) = soonest_arrival(data, &trip, depart, last)? else { return Ok(None) };
    let Routing { journey, .. } = data
        .with_router(&Trip { deadline, ..trip }, |router: &mut dyn Router, trip: &Trip| {
            router.plan(&trip.call_times())
        })?;
    Ok(journey.ok().map(|itinerary| Alternative { fitted_call, ..Alternative::new(Why::Soonest, itinerary) }))
}

/// With a note on each thing that a step-free trip could not use.
fn journey_with_steps(data: &impl Routable, trip: &Trip) -> Result<Result<Itinerary, Obstacle>, Error> {
    let trip = Trip { steps: Steps::Listed, ..trip.clone().with_nothing_else() };
    Ok(answer(data, &trip, Vec::new())?.outcome.map_err(|notes| match notes.bad_news {
        Some(BadNews::NoJourney(_, obstacle)) => obstacle,
        _ => unreachable!("an answer with no journey says why"),
    }))
}

fn is_in_doubt(itinerary: &Itinerary) -> bool {
    itinerary.notes.on_journey.iter().any(Note::casts_doubt)
}

/// The latest that is in no doubt, with any call that is fitted where it is.
fn surer_journey(data: &impl Routable, trip: &Trip, fit: Option<&Fit>) -> Result<Option<Alternative>, Error> {
    let trip = Trip { must_be_sure: true, change_cost: Duration::ZERO, ..trip.clone().with_nothing_else() };
    let trip = fit.map(Fit::call).into_iter().fold(trip, Trip::call);
    let Routing { journey, .. } =
        data.with_router(&trip, |router: &mut dyn Router, trip: &Trip| router.plan(&trip.call_times()))?;
    // A feed's own rule for a change may still lead across the water.
    Ok(journey.ok().filter(|found| !is_in_doubt(found)).map(|found| Alternative::new(Why::Surer, found)))
}

/// Those of a kind that is `said` already.
fn drop_routine_notes(notes: &mut Vec<Note>, said: &[Note]) {
    notes.retain(|note| !(note.is_routine() && said.iter().any(|other| other.is_of_one_kind_with(note))));
}

pub fn whole_second_from(time: SystemTime) -> SystemTime {
    let nanoseconds = time.duration_since(SystemTime::UNIX_EPOCH).map_or(0, |since| since.subsec_nanos());
    if nanoseconds == 0 { time } else { after(time, Duration::new(0, 1_000_000_000 - nanoseconds)) }
}

pub fn without_repeats(answer: Option<&Itinerary>, alternatives: Vec<Alternative>) -> Vec<Alternative> {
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
