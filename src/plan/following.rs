//! Keeping to a journey that was chosen: whether it still holds, and what to do if it does not.
// Only the command follows journeys.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

use super::answer::{Alternative, Answer, Breach, Fit, Followed, Stage, Why};
use super::answering::{self, general_notes, whole_second_from, without_repeats};
use super::chosen::{Chosen, system_time};
use super::error::Error;
use super::itinerary::Itinerary;
use super::notes::{BadNews, Note, Notes, Obstacle};
use super::router::{Following, Kept, Routable, Router};
use super::trip::{Trip, after, before};
use std::ops::Range;
use std::time::{Duration, SystemTime};

/// The journey to keep to, and what is known of it besides.
#[derive(Clone, Default)]
pub struct Keeping {
    /// `None` if its id could not be read.
    pub chosen: Option<Chosen>,
    /// When the call to fit is held on it.
    pub fitted_call: Option<Range<SystemTime>>,
    /// Why it does not hold, whatever the files say.
    pub upset: Option<Breach>,
    /// Whether to search for other journeys, to offer beside one that holds and has not left.
    pub wants_others: bool,
}

/// `more_notes` are as for [`answering::answer`].
pub fn answer(
    data: &impl Routable,
    trip: &Trip,
    keeping: &Keeping,
    more_notes: Vec<Note>,
) -> Result<Answer, Error> {
    let Some(chosen) = &keeping.chosen else {
        return Ok(followed(
            answering::answer(data, trip, more_notes)?,
            Stage::Before,
            Some(Breach::Unknown),
        ));
    };
    let now = trip.now.unwrap_or(SystemTime::UNIX_EPOCH);
    let (has_left, is_long_over) = (chosen.has_left(now), chosen.is_long_over(now));
    let fit = keeping.fitted_call.clone().map(|call| Fit { call, starts: Vec::new() });
    let settled =
        fit.iter().fold(Trip { movable_call: None, ..trip.clone() }, |trip, fit| trip.call(fit.call()));

    let following =
        Following { chosen, now, upset: keeping.upset.clone(), may_go_on: has_left && !is_long_over };
    let (kept, places, notes) = data
        .with_router(&as_due(data, &settled, chosen, has_left), |router: &mut dyn Router, _: &Trip| {
            Ok((router.follow(&following)?, router.places(), router.notes()))
        })?;
    let general = general_notes(trip, [notes, more_notes.clone()].concat());
    let of = |outcome, fit| Answer {
        outcome,
        fit,
        places: places.clone(),
        deadline: trip.deadline,
        alternatives: Vec::new(),
        departures: None,
        arrival_without_calls: None,
        followed: None,
    };
    let (mut itinerary, departures, breach) = match kept {
        Kept::Holds { itinerary, departures } => (itinerary, trip.listed.map(|_| departures), None),
        Kept::GoesOn(itinerary, breach) => (itinerary, None, Some(breach)),
        Kept::Stranded(breach) => {
            let bad_news = BadNews::NoJourney(places.map(|place| place.name.clone()), Obstacle::NoWayOnwards);
            let notes = Notes { bad_news: Some(bad_news), general, ..Notes::default() };
            return Ok(followed(of(Err(notes), fit), Stage::UnderWay, Some(breach)));
        }
        Kept::Broken(breach) => {
            // A call stays where it was fitted, unless the whole question has changed.
            let is_another_question = keeping.upset.is_some() || matches!(breach, Breach::Unknown);
            let asked = if is_another_question { trip } else { &settled };
            let asked = if is_long_over { asked.clone() } else { from_now(asked, now) };
            let mut answer = answering::answer(data, &asked, more_notes)?;
            answer.fit = answer.fit.or(fit);
            let stage = if is_long_over { Stage::Over } else { Stage::Before };
            let breach =
                Some(breach).filter(|breach| !is_only_delayed(breach, answer.itinerary(), trip, chosen));
            return Ok(followed(answer, stage, breach));
        }
    };
    let breach = breach.filter(|breach| !is_only_delayed(breach, Some(&itinerary), trip, chosen));
    if breach.is_none() {
        itinerary.chosen.arrive = itinerary.chosen.arrive.max(chosen.arrive);
    }
    itinerary.notes.general = general;
    let stage = stage_of(&itinerary, now);
    let deadline =
        trip.leaves_from.map_or(trip.deadline, |_| after(whole_second_from(itinerary.arrive()), trip.margin));
    let answer = Answer { deadline, departures, ..of(Ok(itinerary), fit) };
    if keeping.wants_others && stage == Stage::Before {
        let usual = answering::answer(data, &from_now(trip, now), more_notes)?;
        let is_another = !is_the_same(&answer, &usual);
        let answer = if is_another { beside_others(answer, usual) } else { usual };
        return Ok(Answer { followed: Some(Followed { stage, breach, is_another }), ..answer });
    }
    Ok(followed(answer, stage, breach))
}

fn followed(answer: Answer, stage: Stage, breach: Option<Breach>) -> Answer {
    Answer { followed: Some(Followed { stage, breach, is_another: false }), ..answer }
}

fn stage_of(itinerary: &Itinerary, now: SystemTime) -> Stage {
    if now <= itinerary.depart() {
        Stage::Before
    } else if now < itinerary.arrive() {
        Stage::UnderWay
    } else {
        Stage::Over
    }
}

/// The trip with the time by which the journey must arrive as its deadline. Once one has left, the margin is there
/// to be used up.
fn as_due(data: &impl Routable, trip: &Trip, chosen: &Chosen, has_left: bool) -> Trip {
    let margin = if has_left { Duration::ZERO } else { trip.margin };
    let deadline = match trip.leaves_from {
        // Streets have no delays, so there it is sought as it was.
        _ if !data.has_runs() => system_time(chosen.arrive),
        Some(_) => whole_second_from(system_time(chosen.arrive)),
        None => before(trip.deadline, margin),
    };
    Trip { deadline, margin, leaves_from: None, is_followed: true, ..trip.clone() }
}

/// Whoever was to leave at a time that has passed can only leave now.
fn from_now(trip: &Trip, now: SystemTime) -> Trip {
    match trip.leaves_from {
        Some(depart) => {
            Trip { deadline: depart.max(now), leaves_from: Some(depart.max(now)), ..trip.clone() }
        }
        None => trip.clone(),
    }
}

/// With no deadline, a journey that arrives later still holds as long as no other is better.
fn is_only_delayed(breach: &Breach, best: Option<&Itinerary>, trip: &Trip, chosen: &Chosen) -> bool {
    matches!(breach, Breach::Late(_))
        && trip.leaves_from.is_some()
        && best.is_some_and(|best| best.chosen.steps == chosen.steps)
}

fn is_the_same(kept: &Answer, usual: &Answer) -> bool {
    let call = |answer: &Answer| answer.fit().map(Fit::call);
    let way =
        |answer: &Answer| answer.itinerary().map(|found| (found.chosen.depart, found.chosen.steps.clone()));
    way(kept) == way(usual) && call(kept) == call(usual)
}

/// The `usual` answer becomes the first alternative of the one that is kept.
fn beside_others(kept: Answer, usual: Answer) -> Answer {
    let fitted_call = usual.fit().map(Fit::call);
    let mut others = Vec::from_iter(usual.outcome.ok().map(|best| Alternative::new(Why::Latest, best)));
    others.extend(usual.alternatives.into_iter().filter(|other| other.why != Why::Latest));
    for other in &mut others {
        other.fitted_call = other.fitted_call.take().or(fitted_call.clone());
        other.unsaid.on_journey.retain(|note| !note.is_routine());
    }
    Answer { alternatives: without_repeats(kept.itinerary(), others), ..kept }
}
