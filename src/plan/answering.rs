//! From a trip to its answer, on anything: the deadline and the margin, the soonest arrival, and the notes.

use super::alternative::{Alternative, Why};
use super::answer::Answer;
use super::error::Error;
use super::fit;
use super::itinerary::{Itinerary, Leg};
use super::notes::{Note, Obstacle};
use super::planner::{Ground, Offer, Outcome, Planner};
use super::trip::{Trip, after, before};
use super::wording::notes::by_kind;
use std::time::{Duration, SystemTime};

const DAY: Duration = Duration::from_secs(24 * 3600);

/// `more_notes` come last, but for those on live data.
pub fn answer(ground: &impl Ground, trip: &Trip, more_notes: Vec<Note>) -> Result<Answer, Error> {
    let (due, deadline) = match trip.leaves_from {
        None => (before(trip.deadline, trip.margin), trip.deadline),
        Some(depart) => match soonest_arrival(ground, trip, depart, after(depart, DAY))? {
            Some(arrival) => (arrival, after(arrival, trip.margin)),
            None => (after(depart, DAY), after(depart, DAY)),
        },
    };
    let ((outcome, fit), places, general_notes) = ground.with_planner(
        &Trip { deadline: due, ..trip.clone() },
        |planner: &mut dyn Planner, trip: &Trip| {
            Ok((fit::plan(planner, trip)?, planner.places(), planner.notes()))
        },
    )?;
    let leaves_too_soon = outcome.journey.as_ref().is_ok_and(|found| Some(found.depart) < trip.leaves_from);
    let Outcome { journey, mut notes, mut alternatives } =
        if leaves_too_soon { Outcome::none(Obstacle::OverADay) } else { outcome };

    let now = trip.now.filter(|&now| now < deadline);
    let is_too_late = journey.as_ref().is_ok_and(|found| Some(found.depart) < now);
    if trip.wants_alternatives && (is_too_late || journey.is_err()) {
        let mut with_its_calls = Trip { movable_call: None, ..trip.clone() };
        with_its_calls.calls.extend(fit.as_ref().map(|fit| fit.call()));
        let depart = before(deadline, DAY).max(now.unwrap_or(SystemTime::UNIX_EPOCH));
        let depart = trip.leaves_from.map_or(depart, |given| given.max(depart));
        alternatives.splice(..0, soonest_journey(ground, &with_its_calls, depart, after(deadline, DAY))?);
    }
    let offers = without_repeats(journey.as_ref().ok(), alternatives).into_iter();
    let alternatives = Vec::from_iter(offers.map(|offer| written(offer, &notes)));

    notes.extend(general_notes.into_iter().chain(more_notes));
    if let Some((live, now)) = trip.live.as_ref().zip(trip.now) {
        let is_in_the_past = !is_too_late && journey.as_ref().is_ok_and(|found| found.depart < now);
        notes.extend(is_in_the_past.then_some(Note::InThePast).into_iter().chain(live.notes(now)));
    }
    let outcome = match journey {
        Ok(itinerary) => {
            notes.splice(..0, is_too_late.then_some(Note::TooLate));
            Ok(Itinerary { notes: by_kind(&notes), ..itinerary })
        }
        Err(mut obstacle) => {
            if let Obstacle::NoService { runs_later } = &mut obstacle {
                *runs_later = !alternatives.is_empty();
            }
            notes.insert(0, Note::NoJourney(places.map(|place| place.name.clone()), obstacle));
            Err(by_kind(&notes))
        }
    };
    Ok(Answer { outcome, fit, places, deadline, alternatives })
}

/// If it is by `last`. It is rounded up to a whole second, as a timetable's deadline must be.
fn soonest_arrival(
    ground: &impl Ground,
    trip: &Trip,
    depart: SystemTime,
    last: SystemTime,
) -> Result<Option<SystemTime>, Error> {
    let trip = Trip { deadline: whole_second_from(last), leaves_from: Some(depart), ..trip.clone() };
    ground.with_planner(&trip, |planner: &mut dyn Planner, trip: &Trip| {
        let arrival = planner.earliest_arrival(&trip.call_spans(), trip.earliest_departure().unwrap_or(0))?;
        Ok(arrival.and_then(|arrival| trip.time(arrival)).map(whole_second_from))
    })
}

/// Of the journeys that arrive soonest, the one that leaves last.
fn soonest_journey(
    ground: &impl Ground,
    trip: &Trip,
    depart: SystemTime,
    last: SystemTime,
) -> Result<Option<Offer>, Error> {
    let Some(deadline) = soonest_arrival(ground, trip, depart, last)? else { return Ok(None) };
    let trip = Trip { deadline, leaves_from: Some(depart), wants_alternatives: false, ..trip.clone() };
    let Outcome { journey, notes, .. } = ground
        .with_planner(&trip, |planner: &mut dyn Planner, trip: &Trip| planner.plan(&trip.call_spans()))?;
    Ok(journey.ok().map(|itinerary| Offer { why: Why::Soonest, itinerary, notes }))
}

/// It does not repeat a routine caveat of a kind that the answer has too.
fn written(Offer { why, itinerary, mut notes }: Offer, said: &[Note]) -> Alternative {
    notes.retain(|note| !(note.is_routine() && said.iter().any(|other| other.is_of_one_kind_with(note))));
    Alternative { why, itinerary: Itinerary { notes: by_kind(&notes), ..itinerary } }
}

fn whole_second_from(time: SystemTime) -> SystemTime {
    let nanoseconds = time.duration_since(SystemTime::UNIX_EPOCH).map_or(0, |since| since.subsec_nanos());
    if nanoseconds == 0 { time } else { after(time, Duration::new(0, 1_000_000_000 - nanoseconds)) }
}

fn without_repeats(answer: Option<&Itinerary>, alternatives: Vec<Offer>) -> Vec<Offer> {
    let is_the_same = |one: &Itinerary, other: &Itinerary| {
        let outline =
            |leg: &Leg| (leg.mode, leg.start, leg.end, leg.transit.as_ref().map(|ride| ride.trip_id.clone()));
        one.legs.iter().map(outline).eq(other.legs.iter().map(outline))
    };
    let mut kept: Vec<Offer> = Vec::new();
    for alternative in alternatives {
        let mut known = answer.into_iter().chain(kept.iter().map(|kept| &kept.itinerary));
        if !known.any(|known| is_the_same(known, &alternative.itinerary)) {
            kept.push(alternative);
        }
    }
    kept
}
